# A thin front for CMake. `make run FILE=program.qz` runs a program of your own.

BUILD ?= build
FILE ?= examples/fibonacci.qz
JOBS ?= $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)
BUILD_TARGET = MAKEFLAGS=-s cmake --build $(BUILD) --parallel $(JOBS) --target

.PHONY: all run test test-aarch64 test-arm test-windows generate fuzz coverage bench bench-docs playground vscode deps clean

all: $(BUILD)/CMakeCache.txt
	@$(BUILD_TARGET) all

$(BUILD)/CMakeCache.txt:
	cmake -S . -B $(BUILD) $(CMAKE_FLAGS)

run: all
	@$(BUILD)/quartz run "$(FILE)"

test: all
	@$(BUILD_TARGET) tests
	cd $(BUILD) && ctest --parallel $(JOBS) --output-on-failure

# The same tests on another platform, in an emulator. ONLY is a pattern for their names, in which make must leave $ alone.
test-aarch64 test-arm test-windows:
	@JOBS=$(JOBS) tests/platforms/run.sh $(@:test-%=%) $(BUILD) $(if $(value ONLY),-R '$(value ONLY)')

# After a change to the library's methods in src/stdlib/bytecode.
generate: $(BUILD)/CMakeCache.txt
	@$(BUILD_TARGET) generate

# Needs clang. TARGET is one of those in docs/testing.md; without it, all run, one after another.
fuzz:
	@JOBS=$(JOBS) tests/fuzz/run.sh $(BUILD)/fuzz $(or $(SECONDS),60) $(TARGET)

# Needs gcc and gcov. Measures how much of the engine the random programs with these SEEDS reach.
coverage: $(BUILD)/CMakeCache.txt
	@$(BUILD_TARGET) generator
	@JOBS=$(JOBS) tests/generator/coverage.sh $(BUILD)/generator $(BUILD)/coverage $(or $(SEEDS),1-3000)

# bench/README.md describes the variables that narrow a run.
bench: all
	@$(BUILD_TARGET) benchmark
	@$(BUILD)/benchmark $(if $(ONLY),--only $(ONLY)) $(if $(ENGINES),--engines $(ENGINES)) \
		$(if $(RUNS),--runs $(RUNS)) $(if $(CLOCK),--clock $(CLOCK)) $(if $(BINARIES),--binaries "$(BINARIES)")

bench-docs:
	cp $(BUILD)/bench/benchmarks.md $(BUILD)/bench/benchmarks.svg docs/

# Needs clang with wasi-libc, and npm. The result is a folder of static files.
playground: playground/node_modules
	cmake -S . -B $(BUILD)/wasm --no-warn-unused-cli -DCMAKE_TOOLCHAIN_FILE=cmake/toolchains/wasi.cmake \
		-DQUARTZ_JIT=OFF -DQUARTZ_TESTS=OFF
	MAKEFLAGS=-s cmake --build $(BUILD)/wasm --parallel $(JOBS) --target quartz zircon
	node playground/build.js $(BUILD)/wasm $(BUILD)/playground
	@echo "To see it: node playground/serve.js $(BUILD)/playground"

vscode: editors/node_modules
	cd editors/vscode && npm run --silent package

%/node_modules: %/package-lock.json
	cd $* && npm ci --no-audit --no-fund --ignore-scripts
	@touch $@

# Optional libraries, and what .ci/run and the benchmarks need.
deps:
	.ci/deps

clean:
	rm -rf $(BUILD)
