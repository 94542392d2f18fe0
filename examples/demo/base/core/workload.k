schema Workload:
    """Anything that the platform runs."""
    name: str
    team: str
    replicas: int = 2
    memoryMi: int = 256

    check:
        1 <= replicas <= 50, "replicas out of range"
