#include "plan/spelling.h"

#include "plan/forms.h"

trawl_status tw_keys_of_case(tw_keys *keys, const trawl_list *list, trawl_case case_mode,
                             trawl_error *error) {
    *keys = (tw_keys){0};
    const trawl_compile_options options = TRAWL_COMPILE_OPTIONS_INIT;
    tw_forms forms;
    tw_group *group =
        &forms.groups[case_mode == TRAWL_CASE_UNICODE ? TW_BY_UNICODE_CASE : TW_BY_BYTES];
    trawl_status status = tw_forms_measure(&forms, list, &options, error);
    if (status == TRAWL_OK)
        status = tw_forms_spell(&forms, &options, error);
    if (status == TRAWL_OK)
        status = tw_forms_take_keys(&forms, group, case_mode != TRAWL_CASE_EXACT, keys, error);
    tw_forms_free(&forms);
    return status;
}
