#include "sim/output/examiner.h"

#include "sim/output/timeline/expectations.h"

bool vk_examiner_attach(vk_examiner *examiner, vk_circuit *circuit, vk_error *error) {
    examiner->circuit = circuit;
    return vk_watches_attach(&examiner->watches, circuit, error) &&
           (!examiner->golden.path ||
            vk_golden_attach(&examiner->golden, &examiner->recorder, circuit, error));
}

bool vk_examiner_judge(vk_examiner *examiner, const vk_file_guard *guard, vk_report *report,
                       vk_error *error) {
    const vk_golden *golden = &examiner->golden;
    vk_watches_finish(&examiner->watches);
    for (size_t i = 0; i < report->count; i++)
        report->results[i].pictures = &examiner->watches.at[i].digest;
    if (golden->path && !golden->update &&
        !vk_golden_judge(golden, guard, &examiner->recorder, report, error))
        return false;
    /* An update comes last, so that an error leaves the old golden. */
    return vk_judge_expectations(report, &examiner->watches, &examiner->circuit->settings, error) &&
           (!golden->update || vk_golden_judge(golden, guard, &examiner->recorder, report, error));
}

void vk_examiner_close(vk_examiner *examiner) {
    vk_watches_close(&examiner->watches);
    vk_recorder_close(&examiner->recorder);
}
