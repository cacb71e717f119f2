/* utf8proc knows no scripts, so these go by the blocks that Unicode sets aside for each. Those stay
 * the same from version to version. The tests hold them to Scripts.txt. */
#include "unicode/classes.h"

#include <utf8proc.h>

bool tw_is_letter_mark_or_digit(uint32_t code) {
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)code);
    /* The letters, the marks and the decimal digits are consecutive there. */
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ND;
}

bool tw_is_spaceless(uint32_t code) {
    static const tw_code_range BLOCKS[] = {
        {0x0e00, 0x0eff},   /* Thai, Lao */
        {0x1000, 0x109f},   /* Myanmar */
        {0x1780, 0x17ff},   /* Khmer */
        {0x19e0, 0x19ff},   /* Khmer symbols */
        {0x2e80, 0x2fdf},   /* Han radicals */
        {0x3005, 0x3007},   /* Han iteration mark and zero */
        {0x3021, 0x3029},   /* Han numerals */
        {0x3031, 0x3035},   /* kana repeat marks */
        {0x3038, 0x303c},   /* Han numerals and marks */
        {0x3040, 0x30ff},   /* kana */
        {0x31f0, 0x31ff},   /* small kana */
        {0x32d0, 0x3357},   /* circled and squared kana */
        {0x3400, 0x4dbf},   /* Han */
        {0x4e00, 0x9fff},   /* Han */
        {0xa9e0, 0xa9ff},   /* Myanmar */
        {0xaa60, 0xaa7f},   /* Myanmar */
        {0xf900, 0xfaff},   /* Han */
        {0xff66, 0xff9f},   /* half-width kana */
        {0x116d0, 0x116ff}, /* Myanmar */
        {0x16fe2, 0x16fe3}, /* Han marks */
        {0x16ff0, 0x16fff}, /* Han marks */
        {0x1aff0, 0x1b16f}, /* old kana */
        {0x1f200, 0x1f202}, /* squared kana */
        {0x20000, 0x3ffff}, /* Han */
    };
    return TW_CODE_IN(code, BLOCKS);
}

bool tw_is_hangul(uint32_t code) {
    static const tw_code_range BLOCKS[] = {
        {0x1100, 0x11ff}, {0x3130, 0x318f}, {0xa960, 0xa97f}, {0xac00, 0xd7ff}};
    return TW_CODE_IN(code, BLOCKS);
}
