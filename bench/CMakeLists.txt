add_subdirectory(lockstep)
add_subdirectory(speed)
