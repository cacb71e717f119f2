#include "common/options.h"

#include <stdio.h>
#include <string.h>

enum {
    DESCRIPTION_COLUMN = 28,
    PAGE_WIDTH = 80
};

void help_print_entry(const char *term, const char *description) {
    int column = printf("  %s", term);
    if (column + 2 > DESCRIPTION_COLUMN)
        column = PAGE_WIDTH;
    for (const char *word = description; *word != '\0'; word += strspn(word, " ")) {
        int length = (int)strcspn(word, " ");
        if (column + 1 + length > PAGE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        int gap = column < DESCRIPTION_COLUMN ? DESCRIPTION_COLUMN - column : 1;
        column += printf("%*s%.*s", gap, "", length, word);
        word += length;
    }
    putchar('\n');
}

void help_print_examples(const char *lines) {
    puts("\nExamples:");
    while (*lines != '\0') {
        lines += strspn(lines, " ");
        int length = (int)strcspn(lines, "\n");
        printf("%s%.*s\n", length > 0 ? "  " : "", length, lines);
        lines += length + (lines[length] == '\n');
    }
}

static void print_option(const option_spec *option, bool has_letter) {
    char term[160] = "    ";
    if (has_letter)
        snprintf(term, sizeof term, *option->name ? "-%c, " : "-%c", option->letter);
    size_t used = strlen(term);
    const char *dashes = *option->name ? "--" : "";
    if (option->letter == OPTION_DIGITS)
        snprintf(term, sizeof term, "-%s", option->value);
    else if (option->value && option->value[0] == '[')
        snprintf(term + used, sizeof term - used, "--%s[=%s", option->name, option->value + 1);
    else
        snprintf(term + used, sizeof term - used, "%s%s%s%s", dashes, option->name,
                 option->value ? " " : "", option->value ? option->value : "");
    char description[512];
    snprintf(description, sizeof description, option->preset ? "%s (default %s)" : "%s%.0s",
             option->help, option->preset ? option->preset : "");
    help_print_entry(term, description);
}

void help_print(const command_syntax *syntax) {
    printf("Usage: %s%s%s %s\n\n%s", syntax->program ? syntax->program : "trawl",
           *syntax->name ? " " : "", syntax->name, syntax->operands, syntax->about);
    const char *title = "";
    bool letter_is_taken[256] = {[0] = true};
    for (const option_group *group = syntax->groups; group->options; group++) {
        /* Neighbours that share a title share a section. */
        if (strcmp(group->title, title) != 0) {
            title = group->title;
            printf("\n%s:\n", title);
        }
        for (const option_spec *option = group->options; option->name; option++) {
            if (option->help)
                print_option(option, !letter_is_taken[(uint8_t)option->letter]);
            letter_is_taken[(uint8_t)option->letter] = true;
        }
    }
    puts("\nHelp:");
    help_print_entry(letter_is_taken['h'] ? "    --help" : "-h, --help", "show this help");
    if (syntax->notes)
        printf("\n%s", syntax->notes);
    if (syntax->examples)
        help_print_examples(syntax->examples);
}
