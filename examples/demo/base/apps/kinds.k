import core

schema Website(core.Workload):
    domain: str

schema Consumer(core.Workload):
    queue: str
