// Sorting: a stable merge sort over words that lie outside the heap.
//
// With a comparer, a private copy of the array keeps the elements alive. So the comparer may allocate, change the
// array, throw or contradict itself, and nothing worse follows than an odd order. The array is written once, at the
// end.
#include "stdlib/types/array_methods.h"

// A call of the comparer costs far more than moving a word, and binary insertion needs the fewest calls.
enum { LONGEST_INSERTION = 24, LONGEST_NUMBER_INSERTION = 8 };

typedef enum { BY_COMPARER, BY_STRING, BY_NUMBER } Order;

typedef struct {
    ZrVm *vm;
    Order order;
    const Value *comparer, *copy; // rooted
    uint64_t *spare;              // room for half of the words
    bool failed;                  // from then on every pair counts as being in order
} Sort;

// A word is an element itself, unless a collection could move that. Then it is this mark plus its index in the copy.
#define IN_COPY (BOXED_MARKER | UINT64_C(1) << 32)

static uint64_t word_for(const Sort *sort, Value element, uint32_t index) {
    ASSERT_SAYING(element >> 32 != IN_COPY >> 32, "no value looks like the mark");
    if (sort->order == BY_NUMBER) return double_value(as_number(element));
    return sort->order == BY_COMPARER && is_young(sort->vm, element) ? IN_COPY | index : element;
}

static Value element_for(const Sort *sort, uint64_t word) {
    return word >> 32 == IN_COPY >> 32 ? array_get(as_array(*sort->copy), (uint32_t)word) : word;
}

static bool ask_comparer(Sort *sort, uint64_t earlier, uint64_t later) {
    Value pair[] = {element_for(sort, earlier), element_for(sort, later)};
    Value answer = zr_call_from_c(sort->vm, *sort->comparer, pair, COUNT_OF(pair));
    if (LIKELY(is_number(answer))) return as_number(answer) > 0;
    if (answer != VALUE_FAILED)
        zr_raise(sort->vm, "the comparer of array.sort must return a number, such as a - b, but it returned %s",
                 zr_describe_type(answer, sort->vm));
    sort->failed = true;
    return false;
}

// Whether two words must change places.
static bool is_after(Sort *sort, uint64_t earlier, uint64_t later) {
    if (sort->failed) return false;
    if (sort->order == BY_COMPARER) return ask_comparer(sort, earlier, later);
    if (sort->order == BY_NUMBER) return as_double(earlier) > as_double(later);
    int order = zr_compare_strings(sort->vm, as_string(earlier), as_string(later));
    sort->failed = !charge(sort->vm, 0);
    return order > 0;
}

static void insert_by_halving(Sort *sort, uint64_t *words, size_t count) {
    size_t sorted = 1;
    while (sorted < count && !is_after(sort, words[sorted - 1], words[sorted])) sorted++;
    // The word that ended the run is known to belong before its neighbour.
    for (size_t high = sorted - 1; sorted < count; high = ++sorted) {
        uint64_t word = words[sorted];
        size_t low = 0;
        while (low < high) {
            size_t middle = (low + high) / 2;
            if (is_after(sort, words[middle], word))
                high = middle;
            else
                low = middle + 1;
        }
        memmove(words + low + 1, words + low, (sorted - low) * sizeof word);
        words[low] = word;
    }
}

static void insert_numbers(uint64_t *words, size_t count) {
    for (size_t sorted = 1; sorted < count; sorted++) {
        uint64_t word = words[sorted];
        size_t at = sorted;
        for (; at && as_double(words[at - 1]) > as_double(word); at--) words[at] = words[at - 1];
        words[at] = word;
    }
}

// The choice is made by arithmetic, since a branch on it would be mispredicted half of the time.
static ALWAYS_INLINE void merge(Sort *sort, uint64_t *words, size_t half, size_t count, bool are_numbers) {
    const uint64_t *left = memcpy(sort->spare, words, half * sizeof *words), *left_end = left + half;
    const uint64_t *right = words + half, *right_end = words + count;
    while (left < left_end && right < right_end) {
        uint64_t a = *left, b = *right;
        uint64_t takes_right = are_numbers ? as_double(a) > as_double(b) : is_after(sort, a, b);
        *words++ = a ^ ((a ^ b) & -takes_right);
        right += takes_right;
        left += 1 - takes_right;
    }
    memcpy(words, left, (size_t)(left_end - left) * sizeof *words);
}

// It recurses at most 28 deep.
static void sort_words(Sort *sort, uint64_t *words, size_t count) { // NOLINT(misc-no-recursion)
    sort->failed = sort->failed || !charge(sort->vm, count);
    if (sort->failed) return;
    if (sort->order == BY_NUMBER && count <= LONGEST_NUMBER_INSERTION) {
        insert_numbers(words, count);
    } else if (sort->order != BY_NUMBER && count <= LONGEST_INSERTION) {
        insert_by_halving(sort, words, count);
    } else {
        size_t half = count / 2;
        sort_words(sort, words, half);
        sort_words(sort, words + half, count - half);
        if (!is_after(sort, words[half - 1], words[half])) return;
        if (sort->order == BY_NUMBER)
            merge(sort, words, half, count, true);
        else
            merge(sort, words, half, count, false);
    }
}

// Without a comparer, the elements must be all numbers or all strings.
static bool choose_order(Sort *sort, const Array *array) {
    sort->order = is_number(array_get(array, 0)) ? BY_NUMBER : BY_STRING;
    for (uint32_t i = 0; i < array->count; i++) {
        if (sort->order == BY_NUMBER ? is_number(array_get(array, i)) : is_string(array_get(array, i))) continue;
        zr_raise(sort->vm, "array.sort cannot order %s and %s; pass it a comparer",
                 zr_describe_type(array_get(array, 0), sort->vm),
                 zr_describe_type(array_get(array, MAX(i, 1)), sort->vm));
        return false;
    }
    return true;
}

// Returns how many of the words need sorting. NaN is in no order with anything, so it goes straight to the end.
static uint32_t gather_words(const Sort *sort, const Array *array, uint64_t *words) {
    uint32_t ordered = 0, end = array->count;
    for (uint32_t i = 0; i < array->count; i++) {
        uint64_t word = word_for(sort, array_get(array, i), i);
        words[sort->order == BY_NUMBER && isnan(as_double(word)) ? --end : ordered++] = word;
    }
    return ordered;
}

static Value sort_array(Sort *sort, const Value *array) {
    ZrVm *vm = sort->vm;
    uint32_t count = as_array(*array)->count;
    size_t size = ((size_t)count + count / 2) * sizeof(uint64_t);
    uint64_t few[LONGEST_INSERTION * 2], *words = size <= sizeof few ? few : zr_demand_memory(vm, NULL, 0, size);
    if (!words) return VALUE_FAILED;
    sort->spare = words + count;
    sort_words(sort, words, gather_words(sort, as_array(*array), words));
    if (!sort->failed && as_array(*array)->count != count) {
        zr_raise(vm, "the array changed its length while it was being sorted");
        sort->failed = true;
    }
    for (uint32_t i = 0; i < count && !sort->failed; i++) {
        Value element = sort->order == BY_NUMBER ? number_value(as_double(words[i])) : element_for(sort, words[i]);
        array_set(vm, as_array(*array), i, element);
    }
    if (words != few) free_memory(vm, words, size);
    return sort->failed ? VALUE_FAILED : *array;
}

NATIVE(zr_array_sort) {
    Sort sort = {.vm = vm, .order = BY_COMPARER};
    uint32_t length = as_array(arguments[0])->count;
    if (count > 1 && !zr_expect_callable(vm, "array.sort", arguments[1])) return VALUE_FAILED;
    if (length < 2) return arguments[0];
    if (count == 1) {
        if (!charge(vm, length) || !choose_order(&sort, as_array(arguments[0]))) return VALUE_FAILED;
        return sort_array(&sort, &arguments[0]);
    }
    Value copy = zr_copy_elements(vm, &arguments[0], (Span){0, length});
    if (copy == VALUE_FAILED) return VALUE_FAILED;
    sort.comparer = &arguments[1];
    sort.copy = &copy;
    Roots roots;
    add_roots(vm, &roots, &copy, 1);
    Value result = sort_array(&sort, &arguments[0]);
    remove_roots(vm, &roots);
    return result;
}
