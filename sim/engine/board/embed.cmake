# Writes the built-in boards into a C file, as the text that users' boards are written in.
function(vksim_embed_boards output)
  file(GLOB boards CONFIGURE_DEPENDS ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/builtin/*.board)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${boards})
  set(rows "")
  foreach(board IN LISTS boards)
    get_filename_component(name ${board} NAME_WLE)
    file(READ ${board} text)
    string(REPLACE "\n" "\\n" text "${text}")
    string(APPEND rows "    {\"${name}\", \"${text}\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${output} @ONLY CONTENT [[
#include "sim/engine/board/board.h"
const vk_builtin_board vk_builtin_boards[] = {
@rows@};
const size_t vk_builtin_board_count = VK_COUNT(vk_builtin_boards);
]])
endfunction()
