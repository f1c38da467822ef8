"""Child processes and progress reports. Nothing here knows about walks."""
