# Tests of a build for another platform against the one for this machine.

function(add_exchange_test name sources)
  add_test(NAME exchange/${name} COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/exchange_test.sh" "${QUARTZ_NATIVE_BUILD}"
           "${sources}" $<TARGET_FILE:quartz> $<TARGET_FILE:zircon> ${CMAKE_CROSSCOMPILING_EMULATOR})
endfunction()

add_exchange_test(examples "examples bench/programs")
add_exchange_test(language tests/language)
add_exchange_test(assembly "tests/zircon tests/atlas tests/z")
add_exchange_test(random random)
