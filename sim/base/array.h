/* Growing arrays. */
#ifndef VK_ARRAY_H
#define VK_ARRAY_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define VK_ARRAY(type)                                                                             \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t count, capacity;                                                                    \
    }

#define VK_MIN(a, b) ((a) < (b) ? (a) : (b))
#define VK_MAX(a, b) ((a) > (b) ? (a) : (b))

/* `items` is the address of the array's pointer, of whatever type. */
static inline bool vk_array_reserve(void *items, size_t *capacity, size_t needed, size_t size) {
    if (needed <= *capacity)
        return true;
    size_t larger = VK_MAX(needed, *capacity * 2 + 16);
    void *block = NULL;
    memcpy(&block, items, sizeof block);
    block = realloc(block, larger * size);
    if (!block)
        return false;
    memcpy(items, &block, sizeof block);
    *capacity = larger;
    return true;
}

/* Both are false when memory runs out, and leave the array as it was. */
#define VK_RESERVE(array, needed)                                                                  \
    vk_array_reserve(&(array).at, &(array).capacity, needed, sizeof *(array).at)
#define VK_PUSH(array, item)                                                                       \
    (VK_RESERVE(array, (array).count + 1) && ((array).at[(array).count++] = (item), true))

#endif
