#include "daemon.h"
#include "database/import.h"

#include <common/descriptors.h>
#include <stdio.h>
#include <string.h>

enum {
    EXIT_CANNOT_START = 1,
    EXIT_USAGE = 2
};

int main(int argc, char **argv) {
    descriptors_reserve_standard(CLOSED_STREAM_IS_NULL);
    config settings;
    failure why = {0};
    if (!config_parse(&settings, argc, argv, &why)) {
        bool has_hint = strstr(why.message, "--help'") != NULL;
        fprintf(stderr, "trawld: %s\n%s", why.message, has_hint ? "" : "Try 'trawld --help'.\n");
        return EXIT_USAGE;
    }
    if (settings.help)
        config_print_help();
    else if (settings.version)
        printf("trawld %s\n", trawl_version());
    if (settings.help || settings.version)
        return fflush(stdout) == 0 ? 0 : EXIT_CANNOT_START;

    log_configure(settings.log_level, settings.log_format);
    if (settings.import_data_dir
            ? import_data_folder(settings.import_data_dir, settings.database, &why)
            : daemon_run(&settings, &why))
        return 0;
    if (settings.log_format == LOG_FORMAT_JSON)
        log_error("cannot start", LOG_TEXT("reason", why.message));
    else
        fprintf(stderr, "trawld: %s\n", why.message);
    return why.code == FAILURE_INVALID_ARGUMENT ? EXIT_USAGE : EXIT_CANNOT_START;
}
