/* The first way in which a run is not what was expected. */
#ifndef VK_DIFFERENCE_H
#define VK_DIFFERENCE_H

#include "sim/engine/board/light.h"

typedef struct {
    bool found;
    vk_time time; /* from the start of the recording */
    vk_string summary, expected, actual;
    bool has_pictures;
    vk_picture expected_picture, actual_picture;
} vk_difference;

#endif
