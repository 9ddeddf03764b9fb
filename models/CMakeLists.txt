add_library(vksim_models STATIC chip.c decoder.c keyscan.c mux.c part.c)
target_compile_options(vksim_models PRIVATE ${VKSIM_WARNINGS} -ffreestanding)
