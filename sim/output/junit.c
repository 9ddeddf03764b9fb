#include "sim/output/junit.h"

#include "sim/base/outfile.h"

#include <sys/stat.h>
#include <unistd.h>

static vk_string caveats(const vk_report *report) {
    vk_string text = {""};
    for (const vk_result *result = report->results; result < report->results + report->count;
         result++) {
        for (unsigned i = 0; i < result->caveats.count; i++)
            vk_append(text.text, sizeof text.text, "%s%s", *text.text ? "; " : "",
                      result->caveats.at[i].text);
    }
    return text;
}

/* Of the first module that failed: its difference, or else its first finding. */
static vk_string reason(const vk_report *report) {
    vk_string text = {""};
    size_t index = 0;
    while (index < report->count && !vk_result_failed(&report->results[index]))
        index++;
    if (index == report->count)
        return caveats(report);
    const vk_result *result = &report->results[index];
    const vk_finding *first = &result->module->checker.findings.at[0];
    if (report->count > 1)
        vk_append(text.text, sizeof text.text, "module %zu: ", index + 1);
    if (result->difference.found)
        vk_append(text.text, sizeof text.text, "%s", result->difference.summary.text);
    else
        vk_append(text.text, sizeof text.text, "%s: %s", vk_rules[first->rule].name,
                  first->message);
    return text;
}

void vk_case_of_report(vk_case *test, const vk_report *report) {
    size_t size = 0;
    test->name = report->name;
    test->status = vk_report_failed(report) ? VK_FAILED : VK_PASSED;
    test->message = reason(report);
    FILE *stream = open_memstream(&test->report, &size);
    if (stream) {
        vk_print_verdict(stream, report);
        fclose(stream);
    }
}

void vk_case_of_error(vk_case *test, const char *name, const vk_error *error) {
    test->name = vk_printable(name);
    test->message = vk_printable(error->text);
    test->status = VK_NOT_RUN;
}

void vk_case_set_folder(vk_case *test, const char *path) {
    char *here = getcwd(NULL, 0);
    size_t length = here ? strlen(here) : 0;
    vk_string copy = vk_printable(
        length > 1 && strncmp(path, here, length) == 0 && path[length] == '/' ? path + length + 1
                                                                              : path);
    char *folder = test->folder.text;
    free(here);
    *folder = 0;
    /* The last part is the file's own name, and no slash follows it. */
    for (char *rest = copy.text, *part = NULL; (part = strsep(&rest, "/")) && rest;) {
        if (*part && strcmp(part, ".") != 0)
            vk_append(folder, sizeof test->folder.text, "%s%s", *folder ? "/" : "", part);
    }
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
    fputs("    <testcase classname=\"", stream);
    print_escaped(stream, *test->folder.text ? test->folder.text : "vksim");
    fputs("\" name=\"", stream);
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

bool vk_write_junit(const vk_file_guard *guard, const char *path, const vk_case *cases,
                    size_t count, vk_error *error) {
    size_t with[3] = {0};
    vk_outfile file = {0};
    if (!vk_outfile_open(&file, guard, path, error))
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

static bool is_junit(const char *path) {
    char head[1024] = "";
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return false;
    head[fread(head, 1, sizeof head - 1, stream)] = 0;
    fclose(stream);
    return *head == '<' && strstr(head, "<testsuite");
}

bool vk_junit_may_replace(const char *path) {
    struct stat status;
    return stat(path, &status) != 0 || !S_ISREG(status.st_mode) || !status.st_size ||
           is_junit(path);
}
