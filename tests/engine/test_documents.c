/* trawl_scan_documents, against a trawl_scan of each document. */
#include "support/configurations.h"
#include "support/invent.h"
#include "support/testing.h"

enum {
    MAX_DOCUMENTS = 300
};

static int digest_by_document(void *digests, const trawl_batch *batch) {
    digest *own = (digest *)digests + batch->document;
    for (size_t at = 0; batch->spans && at < batch->count; at++)
        own->count += batch->spans[at].start + batch->spans[at].end;
    return digest_batch(own, batch);
}

/* Cuts the text into pieces; some are empty, and some too long to be joined. */
static size_t cut_into_documents(dice *chance, view text, trawl_document *documents) {
    const size_t usual = (size_t)4 << roll(chance, 9);
    size_t count = 0;
    for (size_t at = 0; at < text.size && count < MAX_DOCUMENTS; count++) {
        size_t size = smaller(roll(chance, one_in(chance, 40) ? 3000 : usual), text.size - at);
        documents[count] = (trawl_document){size ? (const uint8_t *)text.data + at : NULL, size};
        at += size;
    }
    return count;
}

static void compare_with_scans(dice *chance, const problem *task) {
    engine matcher = engine_open(task, configuration(roll(chance, configuration_count())));
    trawl_document documents[MAX_DOCUMENTS];
    const size_t count = cut_into_documents(chance, task->text, documents);
    trawl_scan_options options = {sizeof options, .mode = (trawl_mode)roll(chance, 3)};
    options.unit = (trawl_unit)roll(chance, 3);
    options.max_matches = one_in(chance, 3) ? 1 + roll(chance, 3) : 2000;
    if (one_in(chance, 4))
        invent_tags(chance, &options.tags, &options.tag_count);
    digest together[MAX_DOCUMENTS] = {0};
    assert_ok(trawl_scan_documents(matcher.scanner, documents, count, &options, digest_by_document,
                                   together, NULL));
    for (size_t at = 0; at < count; at++) {
        digest alone = {0};
        assert_in_range(trawl_scan(matcher.scanner, documents[at].data, documents[at].size,
                                   &options, digest_by_document, &alone, NULL),
                        TRAWL_OK, TRAWL_STOPPED);
        assert_true(same_digests(together[at], alone));
    }
    engine_close(&matcher);
}

TEST(each_document_has_the_matches_of_its_own_scan) {
    for (size_t round = 0; round < scaled_rounds(150); round++) {
        dice chance = {.state = first_seed() + round};
        shape form = medium_shape(&chance);
        form.text_bytes *= one_in(&chance, 8) ? 20 : 1;
        draft work = invent_problem(&chance, form);
        problem task = draft_problem(&work);
        compare_with_scans(&chance, &task);
        draft_free(&work);
    }
}

static int note_document_and_stop(void *document, const trawl_batch *batch) {
    *(size_t *)document += batch->document;
    return 1;
}

TEST(the_callback_stops_the_whole_call) {
    engine matcher = ENGINE(EXACT("cod"));
    const trawl_document documents[] = {VIEW("co"), VIEW("d"), VIEW("a cod"), VIEW("cod")};
    size_t document = 0;
    assert_int_equal(trawl_scan_documents(matcher.scanner, documents, COUNT_OF(documents), NULL,
                                          note_document_and_stop, &document, NULL),
                     TRAWL_STOPPED);
    assert_int_equal(document, 2);
    engine_close(&matcher);
}

TEST(bad_arguments_are_refused) {
    engine matcher = ENGINE(EXACT("cod"));
    const trawl_document documents[] = {VIEW("cod"), {NULL, 1}};
    digest found = {0};
    assert_ok(trawl_scan_documents(matcher.scanner, NULL, 0, NULL, digest_batch, &found, NULL));
    assert_refused(
        trawl_scan_documents(matcher.scanner, NULL, 1, NULL, digest_batch, &found, &error),
        TRAWL_ERROR_ARGUMENT, "documents");
    assert_refused(
        trawl_scan_documents(matcher.scanner, documents, 2, NULL, digest_batch, &found, &error),
        TRAWL_ERROR_ARGUMENT, "documents[1].data");
    assert_int_equal(found.count, 0);
    engine_close(&matcher);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_document_has_the_matches_of_its_own_scan),
        cmocka_unit_test(the_callback_stops_the_whole_call),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
