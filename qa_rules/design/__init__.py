"""An anchor's design, and the checks that catch a slip in it before a rig follows it."""
