#include "base/help.h"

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

static void print_option(const option_spec *option) {
    char short_form[] = "   ";
    if (option->letter != 0)
        snprintf(short_form, sizeof short_form, "-%c,", option->letter);
    char term[160];
    snprintf(term, sizeof term, "%s --%s%s%s", short_form, option->name,
             option->value != NULL ? " " : "", option->value != NULL ? option->value : "");
    help_print_entry(term, option->help);
}

void help_print(const command_syntax *syntax) {
    printf("Usage: trawl %s %s\n\n%s", syntax->name, syntax->operands, syntax->about);
    const char *title = "";
    for (const option_group *group = syntax->groups; group->options != NULL; group++) {
        /* Neighbours that share a title share a section. */
        if (strcmp(group->title, title) != 0) {
            title = group->title;
            printf("\n%s:\n", title);
        }
        for (const option_spec *option = group->options; option->name != NULL; option++)
            print_option(option);
    }
    puts("\nHelp:");
    help_print_entry("-h, --help", "show this help");
    if (syntax->examples != NULL)
        help_print_examples(syntax->examples);
}
