# Python's lists as C++ vectors. Cython's own conversion ends with a copy that it does not guard, so an allocation that
# failed there would end the process. These raise MemoryError.

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

ctypedef vector[int64_t] Vector


cdef inline int load_numbers(Vector& target, numbers) except -1:
    for number in numbers:
        target.push_back(number)
    return 0


cdef inline int load_rows(vector[Vector]& target, rows) except -1:
    for row in rows:
        target.resize(target.size() + 1)
        load_numbers(target.back(), row)
    return 0
