// `quartz lsp`: the language server on the standard streams.
#include "base/files/filesystem.h"
#include "cli/quartz/subcommands.h"
#include "tools/lsp/server.h"

ExitStatus zr_quartz_lsp(Invocation *invocation) {
    Channel channel = {.input = STANDARD_INPUT, .output = stdout};
    bool was_shut_down = qz_serve_language(invocation->arena, &channel);
    if (channel.fault) zr_report_file_error(&invocation->diagnostics, TEXT("<stdin>"), "%s", channel.fault);
    return was_shut_down && !channel.fault ? EXIT_DONE : EXIT_FAILED;
}
