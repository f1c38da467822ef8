"""Child processes, files, progress reports and the loading of FLINT. Nothing here knows about walks."""
