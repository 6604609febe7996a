// A shop, in C++, whose prices come from a script. It passes objects in, reads results out, and offers a class.
#include <quartz.h>

#include <iostream>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>

namespace {

const char *const rules = R"(
export price(order, receipt) {
  var total = order.count * order.each;
  receipt.add("${order.count} x ${order.item}");
  if (order.count >= 10) {
    total *= 0.75;
    receipt.add("bulk discount");
  }
  assert(total > 0, "an order must cost something");
  return total;
}
)";

// No exception may leave a host function.
ZrStatus add_line(ZrVm *vm, void *data) noexcept {
    const char *line;
    size_t size;
    if (zr_get_string(vm, 1, &line, &size)) return ZR_ERROR;
    std::string &receipt = *static_cast<std::string *>(data);
    if (receipt.size() + size > 1000) return zr_fail(vm, "the receipt is full");
    try {
        receipt.append(line, size).append("; ");
        return ZR_OK;
    } catch (const std::exception &error) {
        return zr_fail(vm, "%s", error.what());
    }
}

void destroy_receipt(void *, void *payload) noexcept { static_cast<std::string *>(payload)->~basic_string(); }

// It has no `init`, so only the host can make one.
const ZrFunction receipt_methods[] = {{"add", add_line, 1, 1}, {}};
const ZrClass receipt_class = {"Receipt", sizeof(std::string), receipt_methods, destroy_receipt};

class Rules {
  public:
    explicit Rules(const char *source) {
        zr_set_fuel(vm, FUEL);
        check(qz_load(vm, MODULE, "rules.qz", source, std::char_traits<char>::length(source)));
        check(zr_run(vm, ZR_NONE, MODULE));
    }

    void print_price(const char *item, double count, double each) {
        check(zr_set_object(vm, ORDER));
        put("item", zr_set_string(vm, SCRATCH, item));
        put("count", zr_set_number(vm, SCRATCH, count));
        put("each", zr_set_number(vm, SCRATCH, each));
        void *payload;
        check(zr_set_instance(vm, RECEIPT, &receipt_class, &payload));
        const std::string *receipt = new (payload) std::string;

        double total;
        zr_set_fuel(vm, FUEL);
        check(zr_call_method(vm, SCRATCH, MODULE, "price", 2));
        check(zr_get_number(vm, SCRATCH, &total));
        std::cout << *receipt << "total " << total << '\n';
    }

  private:
    enum { MODULE, ORDER, RECEIPT, SCRATCH }; // slots: the arguments of a call follow its receiver
    enum { FUEL = 100000 };

    static ZrVm *open() {
        ZrOptions options{};
        options.max_memory = 4 << 20;
        return zr_open(&options);
    }

    void check(ZrStatus status) const {
        if (status != ZR_OK) throw std::runtime_error(zr_failure(vm)->message);
    }

    void put(const char *name, ZrStatus status_of_value) {
        check(status_of_value);
        check(zr_write_member(vm, ORDER, name, SCRATCH));
    }

    std::unique_ptr<ZrVm, decltype(&zr_close)> owner{open(), zr_close};
    ZrVm *vm = owner.get();
};

} // namespace

int main() {
    try {
        Rules shop(rules);
        shop.print_price("pencil", 3, 2);
        shop.print_price("eraser", 12, 1);
        shop.print_price("air", 1, 0);
    } catch (const std::exception &error) {
        std::cout << "refused: " << error.what() << '\n';
    }
}
// expect: 3 x pencil; total 6
// expect: 12 x eraser; bulk discount; total 9
// expect: refused: an order must cost something
