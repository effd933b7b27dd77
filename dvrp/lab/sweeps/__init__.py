"""Many runs: from a command line to the runs that it asks for, and from those to a folder."""
