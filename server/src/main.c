#include "daemon.h"

#include <fcntl.h>
#include <unistd.h>

enum {
    EXIT_CANNOT_START = 1,
    EXIT_USAGE = 2
};

/* Or a socket or a data file could take the number of a closed stream, and get the log. */
static void reserve_standard_descriptors(void) {
    int descriptor;
    do
        descriptor = open("/dev/null", O_RDWR);
    while (descriptor >= 0 && descriptor <= STDERR_FILENO);
    if (descriptor >= 0)
        close(descriptor);
}

int main(int argc, char **argv) {
    reserve_standard_descriptors();
    config settings;
    failure why = {0};
    if (!config_parse(&settings, argc, argv, &why)) {
        fprintf(stderr, "trawld: %s\nTry 'trawld --help'.\n", why.message);
        return EXIT_USAGE;
    }
    if (settings.help)
        config_print_help(stdout);
    else if (settings.version)
        printf("trawld %s\n", trawl_version());
    if (settings.help || settings.version)
        return fflush(stdout) == 0 ? 0 : EXIT_CANNOT_START;

    log_configure(settings.log_level, settings.log_format);
    if (daemon_run(&settings, &why))
        return 0;
    if (settings.log_format == LOG_FORMAT_JSON)
        log_error("cannot start", LOG_TEXT("reason", why.message));
    else
        fprintf(stderr, "trawld: %s\n", why.message);
    return why.code == GRPC_STATUS_INVALID_ARGUMENT ? EXIT_USAGE : EXIT_CANNOT_START;
}
