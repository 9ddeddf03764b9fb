/* The model alone and the RTL alone, timed on the same traffic. */
#ifndef LS_SPEED_H
#define LS_SPEED_H

#include "sim/base/error.h"

/* Seconds of wall time for one simulated second. */
typedef struct {
    double model, rtl;
} ls_speeds;

/* False if either side ends with the wrong RAM or reads the wrong keys. */
bool ls_measure_speeds(ls_speeds *speeds, vk_error *error);

#endif
