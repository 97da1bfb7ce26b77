"""How a kernel sees the bytes of a task and of its scratch space as records."""

from .jit import CHECKED, kernel
from .layout import TASK, WORK, Bytes, Task, Work

if CHECKED:

    @kernel
    def as_task(data: Bytes) -> Task:
        return data.view(TASK)[0]

    @kernel
    def as_work(data: Bytes) -> Work:
        return data.view(WORK)[0]

else:
    from . import memory

    as_task, as_work = memory.as_task, memory.as_work
