# Your own solver or optimiser. `algo=my_file.MyClass` is short for this with its _target_.
_target_: ???
