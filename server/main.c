/* The program: one binary for the engine, the service and its client. */
#include "cli/commands.h"

int main(int argc, char **argv) {
    return commands_dispatch(argc - 1, argv + 1);
}
