// Where the text of a host's scripts goes.
//
// With ZR_GRANT_OUTPUT it shares the buffer of stdout with the host's own text. If some were left there and the reader
// of a pipe had gone, the host would die of SIGPIPE as it exits, so a run flushes before it returns. That takes system
// calls, and a host may start millions of runs, so it is left out where no signal can come.
#include "api/host.h"

#include "base/streams/standard_output.h"

static NEVER_INLINE bool write_by_hook(Host *host, bool is_error, Text text) {
    Gate before = enter_hook(host);
    bool is_written = host->options.write(host->options.context, is_error, text.size ? text.bytes : "", text.size);
    leave_hook(host, before);
    return is_written;
}

bool zr_write_for_host(void *context, bool is_error, Text text) {
    Host *host = context;
    if (host->options.write) return write_by_hook(host, is_error, text);
    if (!(host->options.grants & ZR_GRANT_OUTPUT)) return true;
    if (!is_error) host->has_printed = true;
    return zr_write_to_stream(is_error ? stderr : stdout, text, SIGNALS_MAY_KILL) == 0;
}

bool zr_settle_output(Host *host) {
    host->has_printed = false;
    if (host->output_risk == OUTPUT_UNEXAMINED)
        host->output_risk = zr_write_may_signal(fileno(stdout)) ? OUTPUT_MAY_SIGNAL : OUTPUT_HARMLESS;
    return host->output_risk == OUTPUT_HARMLESS || zr_write_to_stream(stdout, TEXT(""), SIGNALS_MAY_KILL) == 0;
}
