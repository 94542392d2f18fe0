schema Workload:
    """Anything that the platform runs."""
    name: str
    team?: str
    replicas: int = 2
    memoryMi: int = 512

    check:
        1 <= replicas <= 20, "replicas out of range"
