#include "sim/output/junit.h"

#include "sim/base/outfile.h"

void vk_case_of_result(vk_case *test, const vk_result *result) {
    size_t size = 0;
    test->name = result->name;
    test->status = vk_result_failed(result) ? VK_FAILED : VK_PASSED;
    test->message = result->difference.summary;
    if (!result->difference.found && result->sim->findings.count)
        vk_append(test->message.text, sizeof test->message.text, "%s: %s",
                  vk_rules[result->sim->findings.at[0].rule].name,
                  result->sim->findings.at[0].message);
    FILE *stream = open_memstream(&test->report, &size);
    if (stream) {
        vk_print_verdict(stream, result);
        fclose(stream);
    }
}

void vk_case_of_error(vk_case *test, const char *name, const vk_error *error) {
    test->name = vk_printable(name);
    test->message = vk_printable(error->text);
    test->status = VK_NOT_RUN;
}

/* The text is printable UTF-8 by now. XML also forbids U+FFFE and U+FFFF. */
static void print_escaped(FILE *stream, const char *text) {
    for (; *text; text++) {
        if (strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0) {
            fputc('?', stream);
            text += 2;
        } else {
            fprintf(stream, strchr("<>&\"'", *text) ? "&#%d;" : "%c", *text);
        }
    }
}

static void print_case(FILE *stream, const vk_case *test) {
    static const char *const tags[] = {"system-out", "failure", "error"};
    fputs("    <testcase classname=\"vksim\" name=\"", stream);
    print_escaped(stream, test->name.text);
    fprintf(stream, "\" time=\"%.3f\">\n      <%s", test->seconds, tags[test->status]);
    if (test->status != VK_PASSED) {
        fputs(" message=\"", stream);
        print_escaped(stream, vk_printable(test->message.text).text);
        fputc('"', stream);
    }
    fputc('>', stream);
    print_escaped(stream, test->report ? test->report : test->message.text);
    fprintf(stream, "</%s>\n    </testcase>\n", tags[test->status]);
}

bool vk_write_junit(const char *path, const vk_case *cases, size_t count, vk_error *error) {
    size_t with[3] = {0};
    vk_outfile file = {0};
    if (!vk_outfile_open(&file, path, error))
        return false;
    for (size_t i = 0; i < count; i++)
        with[cases[i].status]++;
    fprintf(file.stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "  <testsuite name=\"vksim\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\">\n",
            count, with[VK_FAILED], with[VK_NOT_RUN]);
    for (size_t i = 0; i < count; i++)
        print_case(file.stream, &cases[i]);
    fputs("  </testsuite>\n</testsuites>\n", file.stream);
    return vk_outfile_commit(&file, error);
}
