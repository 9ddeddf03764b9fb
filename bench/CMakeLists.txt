add_subdirectory(lockstep)
