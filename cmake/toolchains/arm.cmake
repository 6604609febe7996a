# 32-bit ARM Linux with hardware floating point, with Debian's cross compiler. Programs run under qemu-user.

set(CMAKE_SYSTEM_PROCESSOR arm)
set(triple arm-linux-gnueabihf)
include("${CMAKE_CURRENT_LIST_DIR}/linux.cmake")
