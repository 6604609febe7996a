// The module `time`. Dates are worked out here rather than by strftime, whose results depend on the system, its
// locale and its time zone.
#include "stdlib/support/member.h"

#include "base/number/number.h"
#include "base/os/platform.h"
#include "base/text/utf8.h"
#include "stdlib/system/waiting.h"

REGISTER_MEMBERS(time);

#define FURTHEST_SECONDS 8.64e12 // a hundred million days

enum { SECONDS_PER_DAY = 86400, DAYS_PER_400_YEARS = 146097 };
enum { FUEL_PER_SECOND = 1000000, LARGEST_SLEEP_DEBT = FUEL_PER_SECOND / 10 };

NATIVE(zr_time_now) { return number_value(zr_calendar_seconds()); }
NATIVE(zr_time_clock) { return number_value(zr_monotonic_seconds()); }

// Sleeping costs fuel, or a host that limits only that could be kept waiting for ever.
NATIVE(zr_time_sleep) {
    if (!is_number(arguments[0]) || !(as_number(arguments[0]) >= 0))
        return zr_raise_number(vm, "time.sleep", "0 seconds or more", arguments[0]);
    double seconds = as_number(arguments[0]), end = zr_monotonic_seconds() + seconds;
    if (!charge(vm, (uint64_t)(MIN(seconds, 1e9) * FUEL_PER_SECOND)) || !flush_output(vm)) return VALUE_FAILED;
    if (zr_vm_fuel(vm) < -LARGEST_SLEEP_DEBT) return zr_stop(vm, STATUS_OUT_OF_FUEL);
    while (zr_check_clock(vm)) {
        double left = end - zr_monotonic_seconds();
        if (left <= 0) return VALUE_NIL;
        zr_sleep(MIN(left, LONGEST_WAIT_MILLISECONDS / 1000.0));
    }
    return VALUE_FAILED;
}

typedef struct {
    int64_t seconds;
    int year, month, day, year_day; // the last three count from 0
    int weekday;                    // Sunday is 0
    int hour, minute, second;
} Date;

static int64_t divide_down(int64_t dividend, int divisor) { return dividend / divisor - (dividend % divisor < 0); }
static int remainder_of(int64_t dividend, int divisor) {
    return (int)(dividend - divide_down(dividend, divisor) * divisor);
}

// Days from 1970 to the first of January.
static int64_t year_start(int64_t year) {
    int64_t leap_days = divide_down(year - 1969, 4) - divide_down(year - 1901, 100) + divide_down(year - 1601, 400);
    return (year - 1970) * 365 + leap_days;
}

static Date date_of(int64_t seconds) {
    int64_t days = divide_down(seconds, SECONDS_PER_DAY), year = 1971 + divide_down(days * 400, DAYS_PER_400_YEARS);
    while (year_start(year) > days) year--;
    ASSERT_SAYING(days < year_start(year + 1), "the estimate of the year is never too low");
    int time = remainder_of(seconds, SECONDS_PER_DAY), year_day = (int)(days - year_start(year));
    Date date = {seconds,     (int)year,      0,        year_day, year_day, remainder_of(days + 4, 7),
                 time / 3600, time / 60 % 60, time % 60};
    uint8_t lengths[] = {
        31, year_start(year + 1) - year_start(year) == 366 ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    while (date.day >= lengths[date.month]) date.day -= lengths[date.month++];
    return date;
}

static int days_since_monday(const Date *date) { return (date->weekday + 6) % 7; }

// In ISO 8601 a week belongs to the year of its Thursday.
static Date thursday_of(const Date *date) {
    return date_of(date->seconds + (int64_t)(3 - days_since_monday(date)) * SECONDS_PER_DAY);
}

typedef struct {
    int64_t value;
    size_t width; // 0 for a letter that stands for no number
} Field;

static Field number_for(char letter, const Date *date) {
    switch (letter) {
    case 'C': return (Field){divide_down(date->year, 100), 2};
    case 'd':
    case 'e': return (Field){date->day + 1, 2};
    case 'g': return (Field){remainder_of(thursday_of(date).year, 100), 2};
    case 'G': return (Field){thursday_of(date).year, 1};
    case 'k':
    case 'H': return (Field){date->hour, 2};
    case 'l':
    case 'I': return (Field){(date->hour + 11) % 12 + 1, 2};
    case 'j': return (Field){date->year_day + 1, 3};
    case 'm': return (Field){date->month + 1, 2};
    case 'M': return (Field){date->minute, 2};
    case 's': return (Field){date->seconds, 1};
    case 'S': return (Field){date->second, 2};
    case 'u': return (Field){days_since_monday(date) + 1, 1};
    case 'U': return (Field){(date->year_day + 7 - date->weekday) / 7, 2};
    case 'V': return (Field){thursday_of(date).year_day / 7 + 1, 2};
    case 'w': return (Field){date->weekday, 1};
    case 'W': return (Field){(date->year_day + 7 - days_since_monday(date)) / 7, 2};
    case 'y': return (Field){remainder_of(date->year, 100), 2};
    case 'Y': return (Field){date->year, 1};
    default: return (Field){0, 0};
    }
}

// A word, or a pattern of other letters. Empty for a letter that stands for neither.
static Text pattern_for(char letter, const Date *date) {
    static const char days[][10] = {"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"};
    static const char months[][10] = {"January", "February", "March",     "April",   "May",      "June",
                                      "July",    "August",   "September", "October", "November", "December"};
    switch (letter) {
    case 'a': return (Text){days[date->weekday], 3};
    case 'A': return text_of(days[date->weekday]);
    case 'b':
    case 'h': return (Text){months[date->month], 3};
    case 'B': return text_of(months[date->month]);
    case 'c': return TEXT("%a %b %e %T %Y");
    case 'D':
    case 'x': return TEXT("%m/%d/%y");
    case 'F': return TEXT("%Y-%m-%d");
    case 'n': return TEXT("\n");
    case 'p': return date->hour < 12 ? TEXT("AM") : TEXT("PM");
    case 'P': return date->hour < 12 ? TEXT("am") : TEXT("pm");
    case 'r': return TEXT("%I:%M:%S %p");
    case 'R': return TEXT("%H:%M");
    case 't': return TEXT("\t");
    case 'T':
    case 'X': return TEXT("%H:%M:%S");
    case 'z': return TEXT("+0000");
    case 'Z': return TEXT("UTC");
    default: return TEXT("");
    }
}

static void build_field(StringBuilder *out, Field field, Text padding) {
    char buffer[NUMBER_TEXT_SIZE];
    Text digits = zr_integer_text(field.value, buffer);
    for (size_t size = digits.size; size < field.width; size++) build_text(out, padding);
    build_text(out, digits);
}

static void build_date(StringBuilder *out, Text pattern, const Date *date) { // NOLINT(misc-no-recursion): three deep
    for (size_t size; pattern.size && !out->failed; pattern = text_from(pattern, size), charge_builder(out, 1)) {
        if (pattern.bytes[0] != '%' || text_has_prefix(pattern, TEXT("%%"))) {
            build_text(out, (Text){pattern.bytes, 1});
            size = pattern.bytes[0] == '%' ? 2 : 1;
            continue;
        }
        bool is_unpadded = text_has_prefix(pattern, TEXT("%-"));
        size_t at = is_unpadded ? 2 : 1;
        // These ask for a locale's other way to write a field, and English has none.
        if (at + 1 < pattern.size && (pattern.bytes[at] == 'E' || pattern.bytes[at] == 'O')) at++;
        char letter = (char)(at < pattern.size ? pattern.bytes[at] : 0);
        size = MIN(at + utf8_size(letter), pattern.size);
        Field field = number_for(letter, date);
        Text inner = pattern_for(letter, date);
        if (field.width) {
            build_field(out, field, is_unpadded ? TEXT("") : strchr("ekl", letter) ? TEXT(" ") : TEXT("0"));
        } else if (inner.size) {
            build_date(out, inner, date);
        } else {
            zr_raise(out->vm, "time.format does not know `%.*s`; write %%%% for a percent sign", (int)size,
                     pattern.bytes);
            zr_fail_builder(out);
        }
    }
}

NATIVE(zr_time_format) {
    if (!is_number(arguments[0]) || !(fabs(as_number(arguments[0])) <= FURTHEST_SECONDS))
        return zr_raise_number(vm, "time.format", "seconds from -8.64e12 to 8.64e12", arguments[0]);
    if (!expect_string(vm, "time.format", arguments[1])) return VALUE_FAILED;
    Date date = date_of((int64_t)floor(as_number(arguments[0])));
    StringBuilder out;
    start_builder(vm, &out);
    build_date(&out, string_text(arguments[1]), &date);
    return zr_finish_builder(&out);
}
