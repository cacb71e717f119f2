/* trawl-remote: the trawl command with the parts that need a server. */
#include "commands/command.h"
#include "remote/backend.h"
#include "remote/remote.h"

int main(int argc, char **argv) {
    static const remote_support support = {
        .backend = &remote_backend, .sets = sets_main, .load = load_main, .health = health_main};
    return command_main(argc, argv, &support);
}
