/* Reads the log of a failed build for its first real error, and chooses one next step. */
#include "sim/firmware/project/build.h"

#include <regex.h>

enum { LARGEST_LOG = 64 << 20, MOST_QUOTED_LINES = 2 };
enum { ON_CORE = 1, ON_HOST_UNO = 2, ON_ESP = 4, ON_AVR = ON_CORE | ON_HOST_UNO, ANYWHERE = 7 };

#define MISSING "[.]h+p*: No such file"
#define UNDECLARED "' (was not declared|undeclared|does not name a type)"
#define REAL_CORE "'vksim run' builds with the real AVR core, which has it"

/* The first row that fits the error gives the next step. */
/* clang-format off */
static const struct {
    const char *pattern;
    unsigned where;
    const char *step;
} steps[] = {
    {"(wifi|webserver|httpclient|httpupdate|mdns|dnsserver|asynctcp|arduinoota|esp_now|espnow|bluetooth|bledevice|lwip/|sntp|ntpclient|pubsubclient|blynk)[a-z0-9_]*" MISSING, ANYWHERE,
     "WiFi and Bluetooth are out of vksim's scope. Put the code that needs them inside #ifndef NO_NETWORK, and give --define NO_NETWORK"},
    {" (esp_[a-z0-9_]*|freertos/[a-z]*|driver/[a-z0-9_]*|soc/[a-z0-9_]*|ticker|preferences|littlefs|spiffs|fs|user_interface)" MISSING, ON_ESP,
     "vksim's stand-in for the ESP core does not offer this header. Put the code that needs it behind a macro, and give --define"},
    {" (esp_[a-z0-9_]*|freertos/[a-z]*|driver/[a-z0-9_]*|preferences|spiffs|pgmspace)" MISSING, ON_AVR,
     "this header is of the ESP boards, so give --mcu esp32 or --mcu esp8266"},
    {" (avr/[a-z]*|util/[a-z0-9_]*|softwareserial|hid)" MISSING, ON_HOST_UNO, "the host layer lacks this header; " REAL_CORE},
    {" (avr/[a-z]*|util/[a-z0-9_]*)" MISSING, ON_ESP, "this header is of the AVR, so leave out --mcu, or give --mcu uno"},
    {": No such file", ANYWHERE, "name the folder of each library with --lib FOLDER"},
    {"#error", ANYWHERE, "the source refuses this build; check the board in --mcu, and the macros in --define"},
    {"'D[0-9]+" UNDECLARED, ANYWHERE, "pins with such names are an ESP8266 board's, so give --mcu esp8266"},
    {"'(A[89]|A1[0-5]|Serial[123])" UNDECLARED, ON_CORE, "this board lacks that, and a Mega has it, so give --mcu mega"},
    {"'(ESP|I?RAM_ATTR|ICACHE_RAM_ATTR|ledc[a-z]*|touchRead|INPUT_PULLDOWN)" UNDECLARED, ON_AVR, "that name is of the ESP boards, so give --mcu esp32 or --mcu esp8266"},
    {"'class (HardwareSerial|Serial_)' has no member named 'printf'", ON_CORE, "an AVR's Serial has no printf; if the sketch is for a faster board, give --mcu esp32"},
    {"'((PORT|DDR|PIN)[A-L]|T(CCR|CNT|IMSK|IFR)[0-9][A-C]?|OCR[0-9][A-C]|SREG)" UNDECLARED, ON_HOST_UNO, "the host layer has no registers; " REAL_CORE},
    {"redefinition of 'void (setup|loop)", ANYWHERE, "every .ino file in a sketch's folder is a tab of it, so move the other sketch out"},
    {"undefined reference to .(setup|loop)'", ANYWHERE, "a sketch needs both setup() and loop()"},
    {"undefined reference", ANYWHERE, "define it, or name the library that has it with --lib FOLDER"},
    {"too big|not enough memory|will not fit|overflowed|not within region", ON_CORE, "it needs a larger board, such as --mcu mega"},
    {UNDECLARED, ON_ESP, "fix that line; if the name is of the ESP core, vksim's stand-in does not offer it"},
    {"has no member named|no matching function|no known conversion", ANYWHERE, "fix that line, or name the library that the sketch was written for with --lib FOLDER"},
};
/* clang-format on */

static bool matches(const char *pattern, const char *text) {
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_ICASE | REG_NOSUB) != 0)
        return false;
    bool found = regexec(&compiled, text, 0, NULL, 0) == 0;
    regfree(&compiled);
    return found;
}

static const char *next_step(const char *line, const vk_target *target) {
    unsigned where = ON_HOST_UNO;
    if (target)
        where = target->fqbn ? ON_CORE : ON_ESP;
    for (size_t i = 0; i < VK_COUNT(steps); i++) {
        if (steps[i].where & where && matches(steps[i].pattern, line))
            return steps[i].step;
    }
    return "fix that line, and run again";
}

/* The linker's own last word, "ld returned 1", says nothing. */
static bool is_error(const char *line) {
    static const char *const signs[] = {
        ": error: ",           ": fatal error: ",     ": Error: ",
        "undefined reference", "multiple definition", "will not fit",
        "not within region",   "Sketch too big",      "Not enough memory"};
    for (size_t i = 0; i < VK_COUNT(signs); i++) {
        if (strstr(line, signs[i]))
            return *line != ' ' && !vk_starts_with(line, "collect2");
    }
    return false;
}

/* The build knows the user's files by links. This gives the file as the user knows it. */
static vk_string with_real_path(const char *line) {
    vk_string text = {""};
    if (matches("will not fit|not within region", line))
        return vk_printable(strstr(line, "`data'") ? "its variables do not fit in the RAM"
                                                   : "its code does not fit in the flash");
    for (const char *colon = strchr(line, ':'); colon; colon = strchr(colon + 1, ':')) {
        vk_path real = vk_real_path(vk_path_of("%.*s", (int)(colon - line), line).text);
        if (vk_is_file(real.text) && colon[1] >= '0' && colon[1] <= '9') {
            vk_append(text.text, sizeof text.text, "%s%s", vk_short_path(real.text).text, colon);
            return text;
        }
    }
    const char *of_linker = strstr(line, "undefined reference");
    vk_append(text.text, sizeof text.text, "%.*s", (int)strcspn(of_linker ? of_linker : line, ";"),
              of_linker ? of_linker : line);
    return text;
}

/* The compiler shows the source line and a caret, indented. */
static void quote_source(char *rest) {
    for (unsigned i = 0; i < MOST_QUOTED_LINES && rest && *rest == ' '; i++) {
        char *line = strsep(&rest, "\n");
        for (char *at = line; (at = strpbrk(at, "\t\r"));)
            *at = ' ';
        fprintf(stderr, "%s\n", vk_printable(line).text);
    }
}

/* An error inside a macro names the macro's header. The notes below it lead to the user's line. */
static vk_string use_of_macro(const char *rest) {
    vk_string use = {""};
    while (rest && *rest) {
        size_t length = strcspn(rest, "\n");
        vk_path line = vk_path_of("%.*s", (int)length, rest);
        char *note = strstr(line.text, ": note: in expansion of macro");
        if (*rest != ' ' && !strstr(line.text, ": note: "))
            break;
        if (note) {
            *note = '\0';
            use = (vk_string){""};
            vk_append(use.text, sizeof use.text, ", in a macro used at %s",
                      with_real_path(line.text).text);
        }
        rest += length + (rest[length] == '\n');
    }
    return use;
}

bool vk_diagnose_build(const vk_project *project, const vk_target *target, const char *folder,
                       vk_error *error) {
    char *log = vk_read_text(vk_path_of("%s/log", folder).text, LARGEST_LOG, error);
    char *rest = log;
    char *line = NULL;
    const char *last_line = "the build tool said nothing";
    if (!log)
        return false;
    while ((line = strsep(&rest, "\n")) && !is_error(line))
        last_line = *line ? line : last_line;
    vk_path name = project->tabs.count ? vk_path_of("%s", project->tabs.at[0])
                                       : vk_parent(project->settings.text);
    vk_short_string board = vk_format_short(" for %s", target ? target->label : "this computer");
    if (line) {
        vk_string use = use_of_macro(rest);
        quote_source(rest);
        vk_error_set(error, "%s does not build%s: %s%s; %s", vk_base_name(name.text), board.text,
                     with_real_path(line).text, use.text, next_step(line, target));
    } else {
        vk_error_set(error, "%s does not build%s: %s", vk_base_name(name.text), board.text,
                     last_line);
    }
    free(log);
    return false;
}
