/* The text that names where a finding came from. */
#include "sim/firmware/elf/call_chain.h"
#include "tests/support/suite.h"

#define CORE "/usr/share/arduino/hardware/arduino/avr/cores/arduino/"

static vk_call_chain chain;

static void add(const char *function, const char *file, unsigned line) {
    vk_call_chain_add(&chain, (vk_call){function, file, line, false});
}

TEST(symbols_get_their_names_in_the_source) {
    ck_assert_str_eq(vk_plain_name("_ZN7Display4showEj.constprop.3").text, "Display::show");
    ck_assert_str_eq(vk_plain_name("_ZL5ready.lto_priv.7").text, "ready");
    ck_assert_str_eq(vk_plain_name("_ZZ4showvE5count").text, "count");
    ck_assert_str_eq(vk_plain_name("_Znonsense").text, "_Znonsense");
}

TEST(of_the_core_only_the_called_function_is_named) {
    chain = (vk_call_chain){.count = 0};
    add("digitalWrite", CORE "wiring_digital.c", 159);
    add("shiftIn", CORE "wiring_shift.c", 30);
    add("loop", "/project/Keys.ino", 12);
    add("main", CORE "main.cpp", 46);
    ck_assert_str_eq(vk_call_chain_text(&chain).text, "shiftIn, called from loop (Keys.ino:12)");
}

TEST(a_handler_ends_the_chain_unless_it_is_the_cores) {
    chain = (vk_call_chain){.count = 0};
    add("__vector_11", "Keys.ino", 5);
    add("loop", "Keys.ino", 12);
    ck_assert_str_eq(vk_call_chain_text(&chain).text, "__vector_11 (Keys.ino:5)");
    chain = (vk_call_chain){.count = 0};
    add("__vector_24", CORE "twi.c", 647);
    add("loop", "Keys.ino", 12);
    ck_assert_str_eq(vk_call_chain_text(&chain).text, "loop (Keys.ino:12)");
}

TEST(a_deep_library_does_not_push_out_the_users_line) {
    chain = (vk_call_chain){.count = 0};
    for (unsigned i = 1; i <= 20; i++)
        add("aFunctionOfTheLibrary", "ALibraryWithALongName.cpp", i);
    add("loop", "Keys.ino", 12);
    vk_string text = vk_call_chain_text(&chain);
    ck_assert(vk_starts_with(text.text, "aFunctionOfTheLibrary (ALibraryWithALongName.cpp:1), "));
    ck_assert(vk_ends_with(text.text, ", loop (Keys.ino:12)"));
    ck_assert_uint_lt(strlen(text.text), 256);
}
