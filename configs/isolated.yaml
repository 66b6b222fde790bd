# The default, with its components in a plugin process: the same
# iterates, and a crash in a component cannot take the caller down.
transport: process
