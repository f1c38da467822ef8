"""Configs, batch runs, and the records that they write and `gdw verify` checks."""
