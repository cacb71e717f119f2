#include "reader/survey.h"

#include "common/names.h"

bool survey_read_encodings(span cell, uint32_t *encodings) {
    cell = span_trim(cell);
    if (!cell.size)
        return true;
    *encodings = 0;
    failure why;
    return span_spells(cell, "none") || span_spells(cell, "plain") ||
           names_parse(&encoding_names, cell.data, cell.size, encodings, &why);
}

bool survey_read_exception(span cell, uint32_t *exception) {
    cell = span_trim(cell);
    *exception |= span_spells(cell, "true");
    return !cell.size || span_spells(cell, "true") || span_spells(cell, "false");
}

void survey_reject(column_survey *survey, file_report *report, column which, span evidence) {
    survey->ignored |= 1U << which;
    report_doubt(report, which == COLUMN_ENCODINGS ? DOUBT_OTHER_ENCODINGS : DOUBT_OTHER_EXCEPTION,
                 evidence);
}

void survey_cell(column_survey *survey, file_report *report, column which, span cell) {
    uint32_t value = 0;
    bool is_known = which == COLUMN_ENCODINGS ? survey_read_encodings(cell, &value)
                                              : survey_read_exception(cell, &value);
    if (!is_known)
        survey_reject(survey, report, which, cell);
}

bool survey_refuse(const column_survey *survey, file_report *report) {
    bool is_of_encodings = column_is_in(survey->ignored, COLUMN_ENCODINGS);
    const doubt_tally *first =
        &report->doubts[is_of_encodings ? DOUBT_OTHER_ENCODINGS : DOUBT_OTHER_EXCEPTION];
    report->line = first->first_line;
    if (is_of_encodings)
        return report_error(report, "unknown encoding%s; write %s, in one column",
                            first->first_text.text, names_offer(&encoding_names).text);
    return report_error(report, "unknown exception%s; write true or false, in one column",
                        first->first_text.text);
}
