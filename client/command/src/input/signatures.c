#include "input/signatures.h"

#include <strings.h>

#include "common/text.h"

#define UNPACK "unpack it first"

static const struct {
    magic magic;
    signature meaning;
} known[] = {
    {MAGIC("PK\3\4"), {.kind = PACKING_ZIP, .name = "zip"}},
    {MAGIC("PK\7\x08PK\3\4"), {.kind = PACKING_ZIP, .name = "zip"}},
    {MAGIC("PK00PK\3\4"), {.kind = PACKING_ZIP, .name = "zip"}},
    {MAGIC("7z\xbc\xaf\x27\x1c"), {.kind = PACKING_7Z, .name = "7z"}},

    {MAGIC("Rar!\x1a\x07"), {PACKING_FOREIGN, "a RAR archive", NULL, UNPACK}},
    {MAGIC("MSCF\0\0\0\0"), {PACKING_FOREIGN, "a cabinet archive", NULL, UNPACK}},
    {MAGIC("xar!\0\x1c"), {PACKING_FOREIGN, "a xar archive", NULL, UNPACK}},
    {MAGIC("!<arch>\ndebian-binary"), {PACKING_FOREIGN, "a Debian package", NULL, UNPACK}},
    {MAGIC("\xed\xab\xee\xdb"), {PACKING_FOREIGN, "an RPM package", NULL, UNPACK}},
    {MAGIC("hsqs???\0"), {PACKING_FOREIGN, "a SquashFS image", NULL, UNPACK}},
    {MAGIC("\x1f\x9d\x90"), {PACKING_FOREIGN, "a .Z file", NULL, "pipe it through zcat"}},
    {MAGIC("\x5d\0\0??\xff\xff\xff\xff\xff\xff\xff\xff"),
     {PACKING_FOREIGN, "an .lzma file", NULL, "pipe it through xzcat"}},
    {MAGIC("LZIP\1"), {PACKING_FOREIGN, "an lzip file", NULL, "pipe it through lzip -d"}},
    {MAGIC("\x89LZO\0"), {PACKING_FOREIGN, "an lzop file", NULL, "pipe it through lzop -d"}},
    {MAGIC("\x02\x21\x4c\x18"),
     {PACKING_FOREIGN, "lz4's legacy format", NULL, "pipe it through lz4cat"}},
    {MAGIC("\xff\x06\0\0sNaPpY"), {PACKING_FOREIGN, "a Snappy file", NULL, UNPACK}},
    {MAGIC("age-encryption.org/v1\n"),
     {PACKING_FOREIGN, "a file encrypted with age", NULL, "decrypt it first"}},
    {MAGIC("Salted__"), {PACKING_FOREIGN, "a file encrypted by OpenSSL", NULL, "decrypt it first"}},

    {MAGIC("%PDF-?."), {PACKING_DOCUMENT, "a PDF file", NULL, "convert it with pdftotext"}},
    {MAGIC("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"),
     {PACKING_DOCUMENT, "an old or encrypted Office document", NULL,
      "save it as .docx or .xlsx, or try --also utf16le"}},
    {MAGIC("PAR1\x15"), {PACKING_DOCUMENT, "a Parquet file", NULL, "export it as text"}},
    {MAGIC("Obj\1"), {PACKING_DOCUMENT, "an Avro file", NULL, "export it as text"}},
    {MAGIC("LPKSHHRH"), {PACKING_DOCUMENT, "a systemd journal", NULL, "read it with journalctl"}},
    {MAGIC("ElfFile\0"),
     {PACKING_DOCUMENT, "a Windows event log", NULL, "export it as text, or try --also utf16le"}},
};

verdict signature_find(byte_range head, signature *found) {
    *found = (signature){0};
    verdict best = compression_recognise(head, &found->format);
    if (best == VERDICT_YES) {
        found->kind = PACKING_COMPRESSED;
        found->name = compression_name(found->format);
        return best;
    }
    /* A tar file begins with the name of a member, which could look like anything below. */
    uint64_t data_size;
    if (head.size >= TAR_BLOCK_BYTES && tar_header_read(head.data, &data_size)) {
        *found = (signature){.kind = PACKING_TAR, .name = "tar"};
        return VERDICT_YES;
    }
    for (size_t i = 0; i < sizeof known / sizeof *known && best != VERDICT_YES; i++) {
        verdict next = magic_test(known[i].magic, head);
        if (next == VERDICT_YES)
            *found = known[i].meaning;
        best = next > best ? next : best;
    }
    return best;
}

/* These may follow blank lines. */
static const struct {
    magic magic;
    const char *name;
    const char *advice;
} suspects[] = {
    {MAGIC("%PDF-?."), "a PDF file", "convert it with pdftotext"},
    {MAGIC("{\\rtf1"), "an RTF file", "save it as plain text"},
    {MAGIC("-----BEGIN PGP MESSAGE-----"), "a PGP message", "decrypt it first"},
    {MAGIC("PACK\0\0\0\2"), "a Git pack", "pipe git log -p into trawl"},
};

static bool is_text(byte_range head) {
    enum {
        JUDGED_BYTES = 256,
        CUT_CHARACTER_BYTES = 3
    };
    size_t size = head.size < JUDGED_BYTES ? head.size : JUDGED_BYTES;
    size_t allowance = size == JUDGED_BYTES ? CUT_CHARACTER_BYTES : 0;
    return size == 0 || (memchr(head.data, '\0', size) == NULL &&
                         text_utf8_prefix(head.data, size) + allowance >= size);
}

const signature zlib_signature = {.name = "zlib data, such as a Git object",
                                  .advice = "pipe it through pigz -dz"};

/* Deflate with the usual window, at any of the four levels. */
static bool has_zlib_header(byte_range head) {
    static const uint8_t levels[] = {0x01, 0x5e, 0x9c, 0xda};
    return head.size > 2 && head.data[0] == 0x78 &&
           memchr(levels, head.data[1], sizeof levels) != NULL;
}

void signature_suspect(byte_range head, bool is_named_brotli, signature *found) {
    if (has_zlib_header(head) && !is_text(head))
        *found = zlib_signature;
    else if (is_named_brotli && !is_text(head))
        *found = (signature){.name = "a Brotli file", .advice = "pipe it through brotli -d"};
    while (head.size > 0 && (head.data[0] == '\n' || head.data[0] == '\r' || head.data[0] == ' '))
        head = (byte_range){head.data + 1, head.size - 1};
    for (size_t i = 0; i < sizeof suspects / sizeof *suspects; i++)
        if (magic_test(suspects[i].magic, head) == VERDICT_YES)
            *found = (signature){.name = suspects[i].name, .advice = suspects[i].advice};
}

bool signature_names_brotli(const char *name) {
    const char *ending = strrchr(name, '.');
    return ending != NULL && strcasecmp(ending, ".br") == 0;
}

const char *input_packing_name(const void *head, size_t size) {
    signature found;
    signature_find((byte_range){head, size}, &found);
    return found.kind >= PACKING_COMPRESSED && found.kind <= PACKING_7Z ? found.name : NULL;
}

enum {
    TAR_SIZE_AT = 124,
    TAR_SIZE_BYTES = 12,
    TAR_CHECKSUM_AT = 148,
    TAR_CHECKSUM_BYTES = 8
};

/* In octal, or in binary if the top bit is set, as GNU tar writes sizes from 8 GiB. */
static uint64_t tar_number(const uint8_t *field, size_t size) {
    uint64_t number = 0;
    if (field[0] & 0x80) {
        for (size_t i = 1; i < size; i++)
            number = number << 8 | field[i];
        return number;
    }
    size_t i = 0;
    while (i < size && field[i] == ' ')
        i++;
    for (; i < size && field[i] >= '0' && field[i] <= '7'; i++)
        number = number * 8 + (field[i] - '0');
    return number;
}

/* The oldest form has no magic, so the checksum decides. It takes its own field for spaces. */
bool tar_header_read(const uint8_t block[TAR_BLOCK_BYTES], uint64_t *data_size) {
    uint64_t stated = tar_number(block + TAR_CHECKSUM_AT, TAR_CHECKSUM_BYTES);
    if (stated == 0 || memchr(block, '\0', TAR_BLOCK_BYTES) == NULL)
        return false;
    uint64_t sum = 0;
    for (size_t i = 0; i < TAR_BLOCK_BYTES; i++)
        sum += i - TAR_CHECKSUM_AT < TAR_CHECKSUM_BYTES ? ' ' : block[i];
    *data_size = tar_number(block + TAR_SIZE_AT, TAR_SIZE_BYTES);
    return sum == stated;
}
