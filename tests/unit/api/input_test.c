// Machines share standard input with the host and with each other: each takes whole lines, and no more.
#include "fixture.h"

#ifdef _WIN32
int main(void) { return skip_checks("it needs the pipes and threads of POSIX"); }
#else
#include "base/os/platform.h"

#include <pthread.h>
#include <unistd.h>

static ZrVm *open_reader(void) { return zr_open(&(ZrOptions){.grants = ZR_GRANT_INPUT}); }

static void send_text(int descriptor, Text text) {
    CHECK(write(descriptor, text.bytes, text.size) == (ssize_t)text.size);
}

// Makes standard input a new pipe, and gives its other end.
static int open_pipe(void) {
    int ends[2] = {-1, -1};
    CHECK(pipe(ends) == 0 && dup2(ends[0], STDIN_FILENO) == STDIN_FILENO && close(ends[0]) == 0);
    clearerr(stdin);
    return ends[1];
}

static void provide(Text text) {
    int writer = open_pipe();
    send_text(writer, text);
    close(writer);
}

#define READ_LINE "main() { return io.readLine(); }"

static bool machine_reads(const char *script, const char *expected) {
    ZrVm *vm = open_reader();
    bool is_right = CHECK_OK(run(vm, 0, script)) && text_equals(text_in(vm, 0), text_of(expected));
    zr_close(vm);
    return is_right;
}

static bool host_reads(const char *expected) {
    char line[64];
    return fgets(line, sizeof line, stdin) && strcmp(line, expected) == 0;
}

static void test_taking_turns(void) {
    provide(TEXT("a\nb\nc\nd\ne\nf\n"));
    CHECK(machine_reads(READ_LINE, "a") && machine_reads(READ_LINE, "b"));
    CHECK(host_reads("c\n") && ungetc('+', stdin) == '+');
    CHECK(machine_reads(READ_LINE, "+d") && host_reads("e\n"));
    CHECK(machine_reads("main() { return io.readAll(); }", "f\n") && machine_reads(READ_LINE, "nil"));
}

// Only the first machine sees the byte-order mark, and it holds only for that input.
static void test_encodings(void) {
    provide(TEXT("\xFF\xFE"
                 "1\0\n\0"
                 "2\0\n\0"));
    CHECK(machine_reads(READ_LINE, "1") && machine_reads(READ_LINE, "2"));
    provide(TEXT("1\r2\r3\r"));
    CHECK(machine_reads(READ_LINE, "1") && machine_reads(READ_LINE, "2") && host_reads("3\n"));
    provide(TEXT("1\n\xFF\n3\n"));
    CHECK(machine_reads(READ_LINE, "1"));
    CHECK(
        machine_reads("main() { try { io.readLine(); } catch (e) { return e.message.contains('line 2,'); } }", "true"));
    CHECK(machine_reads(READ_LINE, "3"));
}

static void time_out(ZrVm *vm, const char *script) {
    zr_set_timeout(vm, 0.05);
    CHECK_STATUS(run(vm, 0, script), ZR_TIMED_OUT, "");
    zr_set_timeout(vm, 0);
}

static void *interrupt_soon(void *vm) {
    zr_sleep(0.05);
    zr_interrupt(vm);
    return NULL;
}

static void test_half_a_line(void) {
    int writer = open_pipe();
    ZrVm *vm = open_reader();
    send_text(writer, TEXT("for the "));
    time_out(vm, READ_LINE);
    send_text(writer, TEXT("host\nfor another "));
    CHECK(host_reads("for the host\n"));

    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, interrupt_soon, vm) == 0);
    CHECK_STATUS(run(vm, 0, READ_LINE), ZR_INTERRUPTED, "");
    pthread_join(thread, NULL);
    send_text(writer, TEXT("machine\none\ntwo\n"));
    time_out(vm, "io.readAll();");
    zr_close(vm);
    CHECK(machine_reads(READ_LINE, "for another machine") && machine_reads(READ_LINE, "one") && host_reads("two\n"));
    close(writer);
}

// ---- Threads

enum { READERS = 3, LINES = 20000 };

static void *read_in_c(void *is_right) {
    *(bool *)is_right = host_reads("late\n");
    return NULL;
}

static void test_waiting_host(void) {
    int writer = open_pipe();
    pthread_t thread;
    bool is_right = false;
    CHECK(pthread_create(&thread, NULL, read_in_c, &is_right) == 0);
    zr_sleep(0.05);
    ZrVm *vm = open_reader();
    time_out(vm, READ_LINE);
    zr_close(vm);
    send_text(writer, TEXT("late\n"));
    CHECK(pthread_join(thread, NULL) == 0 && is_right);
    close(writer);
}

// A torn line is no number, or spoils the sum.
static void *add_up(void *sum) {
    ZrVm *vm = open_reader();
    run(vm, 0,
        "main() { var sum = 0; for (var line = io.readLine(); line != nil; line = io.readLine()) sum += num(line);"
        "return sum; }");
    *(double *)sum = number_in(vm, 0);
    zr_close(vm);
    return NULL;
}

static void test_side_by_side(void) {
    FILE *writer = fdopen(open_pipe(), "w");
    setvbuf(writer, (char[333]){0}, _IOFBF, 333); // which cuts most writes in the middle of a line
    pthread_t threads[READERS];
    double sums[READERS], total = 0;
    for (int i = 0; i < READERS; i++) CHECK(pthread_create(&threads[i], NULL, add_up, &sums[i]) == 0);
    for (int line = 1; line <= LINES; line++) fprintf(writer, "%d\n", line);
    fclose(writer);
    for (int i = 0; i < READERS; i++) total += pthread_join(threads[i], NULL) == 0 ? sums[i] : NAN;
    CHECK(total == LINES * (LINES + 1.0) / 2);
}

int main(void) {
    test_taking_turns();
    test_encodings();
    test_half_a_line();
    test_waiting_host();
    test_side_by_side();
    return finish_checks();
}
#endif
