// With ZR_GRANT_OUTPUT no text is lost or doubled, and no write ends the host. Each host here is a child process.
#include "fixture.h"

#ifdef _WIN32
int main(void) { return skip_checks("it needs the signals of POSIX"); }
#else
#include "base/os/platform.h"
#include "base/scratch.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/time.h>

enum { LINES = 30000, AS_IT_IS = -1 };

static ZrVm *open_host(void) { return zr_open(&(ZrOptions){.grants = ZR_GRANT_OUTPUT | ZR_GRANT_FILES}); }

// ---- A reader that is slow

typedef struct {
    const char *script; // it writes the numbers below LINES, each on a line
    int descriptor, buffering;
} Writer;

static void do_nothing(int signal_number) { (void)signal_number; }

static ZrStatus print_in_c(ZrVm *vm, void *data) {
    (void)data;
    printf("%d\n", (int)number_in(vm, 0));
    return ZR_OK;
}

static void write_numbers(Writer writer) {
    static const ZrFunction functions[] = {{"print", print_in_c, 1, 1}, {0}};
    static char buffer[100000];
    if (writer.buffering != AS_IT_IS) setvbuf(stdout, buffer, writer.buffering, sizeof buffer);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = do_nothing}, NULL); // without SA_RESTART
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 2000}, {0, 2000}}, NULL);
    ZrVm *vm = open_host();
    zr_define_functions(vm, "host:test", functions, NULL);
    CHECK_OK(run(vm, ZR_NONE, writer.script));
    zr_close(vm);
}

static bool reads_numbers(int descriptor) {
    FILE *stream = fdopen(descriptor, "r");
    int count = 0, wrong = 0;
    for (char line[32], expected[32]; fgets(line, sizeof line, stream); count++) {
        if (count % 10000 == 0) zr_sleep(0.03); // so that the pipe fills up
        snprintf(expected, sizeof expected, "%d\n", count);
        wrong += strcmp(line, expected) != 0;
    }
    fclose(stream);
    return count == LINES && !wrong;
}

static bool arrives_whole(Writer writer, int flags) {
    int ends[2];
    if (pipe(ends) != 0 || fcntl(ends[1], F_SETFL, flags) != 0) return false;
    pid_t child = start_child();
    if (child == 0) {
        dup2(ends[1], writer.descriptor);
        write_numbers(writer);
        CHECK((fcntl(ends[1], F_GETFL) & O_NONBLOCK) == flags);
        end_child();
    }
    close(ends[1]);
    bool is_whole = reads_numbers(ends[0]);
    return child_succeeds(child) && is_whole;
}

static void test_slow_reader(void) {
    const char *lines = "for (i in range(30000)) print(i);";
    const char *pieces = "for (i in range(30000)) { io.write(i); io.write('\\n'); }";
    const Writer writers[] = {
        {lines, STDOUT_FILENO, AS_IT_IS},
        {lines, STDOUT_FILENO, _IOFBF},
        {pieces, STDOUT_FILENO, _IOLBF},
        {pieces, STDOUT_FILENO, _IONBF},
        {"for (i in range(30000)) io.error(i);", STDERR_FILENO, AS_IT_IS},
        {"const all = []; for (i in range(30000)) all.push(i); print(all.join('\\n'));", STDOUT_FILENO, AS_IT_IS},
        {IMPORT_HOST "for (i in range(30000)) (i % 3 == 0 ? host.print : print)(i);", STDOUT_FILENO, AS_IT_IS},
        {"for (i in range(30000)) if (i % 100 == 0) fs.write('/dev/stdout', str(i) + '\\n'); else print(i);",
         STDOUT_FILENO, AS_IT_IS},
    };
    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        if (!CHECK(arrives_whole(writers[i], 0))) printf("  writer %d\n", (int)i);
        if (!CHECK(arrives_whole(writers[i], O_NONBLOCK))) printf("  writer %d\n", (int)i);
    }
}

// ---- A reader that has gone

static void lose_reader(int descriptor) {
    int ends[2];
    signal(SIGPIPE, SIG_DFL);
    CHECK(pipe(ends) == 0 && close(ends[0]) == 0 && dup2(ends[1], descriptor) == descriptor);
}

static bool is_untouched(int number) {
    struct sigaction action;
    sigset_t mask;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_DFL &&
           sigprocmask(SIG_BLOCK, NULL, &mask) == 0 && !sigismember(&mask, number);
}

// It stays open, so that only the end of a run can have emptied the buffer.
static ZrVm *unclosed;

static void print_to_nobody(void) {
    ZrVm *vm = unclosed = open_host();
    lose_reader(STDOUT_FILENO);
    lose_reader(STDERR_FILENO);
    CHECK_STATUS(run(vm, 0, "while (true) print('much');"), ZR_EXITED, "");
    CHECK_STATUS(run(vm, 0, "io.error('little');"), ZR_EXITED, "");
    CHECK_ERROR(run(vm, 0, "fs.append('/dev/stdout', 'little');"), "cannot write /dev/stdout");
    CHECK_STATUS(run(vm, 0, "io.write('little');"), ZR_EXITED, "");
    CHECK(zr_failure(vm)->exit_status == 1 && ferror(stdout) && is_untouched(SIGPIPE));
    CHECK_ERROR(run(vm, 0, "io.write('little'); throw 'first';"), "first");
}

static bool is_pending(int number) {
    sigset_t pending;
    return sigpending(&pending) == 0 && sigismember(&pending, number);
}

static void print_with_signal_blocked(void) {
    ZrVm *vm = unclosed = open_host();
    lose_reader(STDOUT_FILENO);
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGPIPE);
    sigprocmask(SIG_BLOCK, &blocked, NULL);
    CHECK(run(vm, 0, "print(1);") == ZR_EXITED && !is_pending(SIGPIPE));
    raise(SIGPIPE);
    CHECK(run(vm, 0, "print(2);") == ZR_EXITED && is_pending(SIGPIPE));
}

static void write_to_a_named_pipe(void) {
    signal(SIGPIPE, SIG_DFL);
    CHECK(mkfifo("pipe", 0600) == 0);
    pid_t reader = start_child();
    if (reader == 0) _exit(open("pipe", O_RDONLY) < 0);
    ZrVm *vm = unclosed = open_host();
    CHECK_ERROR(run(vm, 0, "fs.write('pipe', 'x'.repeat(4e6));"), "cannot write pipe");
    CHECK(child_succeeds(reader));
}

static void print_beyond_the_limit(void) {
    ZrVm *vm = unclosed = open_host();
    signal(SIGXFSZ, SIG_DFL);
    CHECK(freopen("output", "w", stdout) && setrlimit(RLIMIT_FSIZE, &(struct rlimit){10, 10}) == 0);
    CHECK_OK(run(vm, 0, "print('12345');"));
    CHECK_STATUS(run(vm, 0, "print('12345');"), ZR_EXITED, "");
    CHECK(is_untouched(SIGXFSZ));
}

static void test_lost_reader(void) {
    CHECK(passes_in_child(print_to_nobody));
    CHECK(passes_in_child(print_with_signal_blocked));
    CHECK(passes_in_child(write_to_a_named_pipe));
    CHECK(passes_in_child(print_beyond_the_limit));
}

int main(void) {
    test_slow_reader();
    run_in_scratch_folder(test_lost_reader);
    return finish_checks();
}
#endif
