#include "search/call.h"

#include "base/errors.h"

typedef enum keyword {
    MODE,
    TAGS,
    DECODE,
    MAX_MATCHES,
    REPLACEMENT,
    MASK,
    MASKING,
    KEYWORD_COUNT
} keyword;

static const char *const keyword_spellings[KEYWORD_COUNT] = {
    "mode", "tags", "decode", "max_matches", "replacement", "mask", "masking"};
static PyObject *keyword_strings[KEYWORD_COUNT];

#define ALWAYS (1u << TAGS | 1u << DECODE)
static const unsigned keywords_of_verb[] = {
    [VERB_SCAN] = ALWAYS | 1u << MODE | 1u << MAX_MATCHES,
    [VERB_CONTAINS] = ALWAYS,
    [VERB_COUNT] = ALWAYS | 1u << MODE,
    [VERB_REPLACE] = ALWAYS | 1u << MODE | 1u << REPLACEMENT,
    [VERB_REDACT] = ALWAYS | 1u << MASKING | 1u << MASK,
};

static const name_table verb_names = {
    "verb", (const char *const[]){"scan", "contains", "count", "replace", "redact"}, 5};
static const name_table mode_names = {"mode", (const char *const[]){"all", "longest", "first"}, 3};
static const name_table masking_names = {"masking",
                                         (const char *const[]){"bytes", "characters", "runs"}, 3};

bool call_init(void) {
    for (int i = 0; i < KEYWORD_COUNT; i++) {
        keyword_strings[i] = PyUnicode_InternFromString(keyword_spellings[i]);
        if (keyword_strings[i] == NULL)
            return false;
    }
    return true;
}

/* KEYWORD_COUNT if there is none. Keywords in source code are interned, so the first loop nearly
 * always finds it. */
static keyword find_keyword(PyObject *name) {
    for (int i = 0; i < KEYWORD_COUNT; i++)
        if (name == keyword_strings[i])
            return (keyword)i;
    int i = 0;
    while (i < KEYWORD_COUNT && PyUnicode_Compare(name, keyword_strings[i]) != 0)
        i++;
    return (keyword)i;
}

/* Puts each argument after the input into `given`, by its keyword. */
static bool sort_arguments(PyObject *given[KEYWORD_COUNT], const char *name, verb action,
                           CALL_PARAMETERS) {
    bool rewrites = action == VERB_REPLACE || action == VERB_REDACT;
    if (count < 1 || count > 1 + rewrites) {
        PyErr_Format(PyExc_TypeError, "%s() takes %s, but got %zd", name,
                     rewrites ? "1 or 2 positional arguments" : "1 positional argument", count);
        return false;
    }
    if (count == 2)
        given[action == VERB_REPLACE ? REPLACEMENT : MASK] = arguments[1];
    for (Py_ssize_t i = 0; keywords != NULL && i < PyTuple_GET_SIZE(keywords); i++) {
        PyObject *spelled = PyTuple_GET_ITEM(keywords, i);
        keyword found = find_keyword(spelled);
        bool is_known = found < KEYWORD_COUNT && (keywords_of_verb[action] >> found & 1);
        if (!is_known || given[found] != NULL) {
            PyErr_Format(PyExc_TypeError, "%s() got %s argument %R", name,
                         is_known ? "multiple values for" : "an unexpected keyword", spelled);
            return false;
        }
        given[found] = arguments[count + i];
    }
    return true;
}

static bool read_arguments(call *made, PyObject *const given[KEYWORD_COUNT]) {
    unsigned mode = made->verb == VERB_REPLACE ? TRAWL_MODE_LONGEST : TRAWL_MODE_ALL;
    unsigned masking = TRAWL_MASK_BYTES;
    uint32_t decode = 0;
    size_t max_matches = (size_t)made->scan.max_matches;
    if (!read_name(given[MODE], "mode", &mode_names, &mode) ||
        !read_name(given[MASKING], "masking", &masking_names, &masking) ||
        !read_names(given[DECODE], "decode", &decoding_names, &decode) ||
        !read_positive(given[MAX_MATCHES], "max_matches", &max_matches) ||
        !tag_list_read(&made->tags, given[TAGS]))
        return false;
    if (made->verb != VERB_REPLACE) {
        made->scan.mode = (trawl_mode)mode;
    } else if (mode == TRAWL_MODE_ALL) {
        return raise_error("OptionError", "matches that overlap cannot all be replaced: the mode "
                                          "must be longest or first");
    }
    made->takes_first = mode == TRAWL_MODE_FIRST;
    made->has_masking = !is_absent(given[MASKING]);
    made->masking = (trawl_masking)masking;
    made->scan.decode = decode;
    made->scan.max_matches = max_matches;
    made->scan.tags = made->tags.items;
    made->scan.tag_count = made->tags.count;
    PyObject *replacement = given[made->verb == VERB_REPLACE ? REPLACEMENT : MASK];
    made->replacement = is_absent(replacement) ? NULL : replacement;
    return true;
}

bool call_open(call *made, const char *name, verb action, CALL_PARAMETERS) {
    made->verb = action;
    made->input = count > 0 ? arguments[0] : NULL;
    made->replacement = NULL;
    made->scan = (trawl_scan_options)TRAWL_SCAN_OPTIONS_INIT;
    made->scan.max_matches = action == VERB_SCAN || action == VERB_COUNT ? 0 : 1;
    made->takes_first = false;
    made->has_masking = false;
    made->tags = (tag_list){0};
    made->replacement_text.object = NULL;
    if (count == 1 && keywords == NULL)
        return true;
    PyObject *given[KEYWORD_COUNT] = {0};
    if (sort_arguments(given, name, action, arguments, count, keywords) &&
        read_arguments(made, given))
        return true;
    call_close(made);
    return false;
}

void call_close(call *made) {
    tag_list_free(&made->tags);
    if (made->replacement_text.object != NULL) {
        text_close(&made->replacement_text);
        byte_buffer_free(&made->replacement_utf8);
    }
}

bool call_rewrite_options(call *made, bool is_str, trawl_rewrite_options *options) {
    *options = (trawl_rewrite_options)TRAWL_REWRITE_OPTIONS_INIT;
    options->tags = made->scan.tags;
    options->tag_count = made->scan.tag_count;
    options->decode = made->scan.decode;
    if (made->verb == VERB_REDACT) {
        trawl_masking natural = is_str ? TRAWL_MASK_CHARACTERS : TRAWL_MASK_BYTES;
        options->action = TRAWL_ACTION_REDACT;
        options->masking = made->has_masking ? made->masking : natural;
    } else {
        options->action = made->takes_first ? TRAWL_ACTION_REPLACE_FIRST : TRAWL_ACTION_REPLACE;
    }
    if (made->replacement == NULL)
        return true;
    made->replacement_utf8 = (byte_buffer){0};
    const char *what = made->verb == VERB_REDACT ? "mask" : "replacement";
    return text_open(&made->replacement_text, made->replacement, what) &&
           text_bytes(&made->replacement_text, &made->replacement_utf8, &options->replacement,
                      &options->replacement_size);
}

bool call_open_named(call *made, CALL_PARAMETERS) {
    unsigned action = VERB_SCAN;
    return read_name(count > 0 ? arguments[0] : NULL, "verb", &verb_names, &action) &&
           call_open(made, name_of_value(&verb_names, action), (verb)action, arguments + 1,
                     count - 1, keywords);
}

PyObject *call_describe(const call *made, const trawl_rewrite_options *rewrite) {
    static const trawl_rewrite_options none = TRAWL_REWRITE_OPTIONS_INIT;
    rewrite = rewrite != NULL ? rewrite : &none;
    unsigned mode = made->scan.mode;
    if (made->verb == VERB_REPLACE)
        mode = made->takes_first ? TRAWL_MODE_FIRST : TRAWL_MODE_LONGEST;
    return Py_BuildValue("(sNNKsy#)", name_of_value(&mode_names, mode),
                         made->tags.owner != NULL ? Py_NewRef(made->tags.owner) : PyTuple_New(0),
                         write_names(&decoding_names, (uint32_t)made->scan.decode),
                         (unsigned long long)made->scan.max_matches,
                         name_of_value(&masking_names, rewrite->masking), rewrite->replacement,
                         (Py_ssize_t)rewrite->replacement_size);
}

PyObject *call_read_options(PyObject *Py_UNUSED(module), CALL_PARAMETERS) {
    call made;
    if (!call_open_named(&made, arguments, count, keywords))
        return NULL;
    trawl_rewrite_options rewrite;
    bool good = call_rewrite_options(&made, made.input == Py_True, &rewrite);
    PyObject *described = good ? call_describe(&made, &rewrite) : NULL;
    call_close(&made);
    return described;
}
