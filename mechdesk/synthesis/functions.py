"""Function generation: four-bars from Freudenstein's equation, Watt II and Stephenson III."""

from ..model import FAMILY_TITLES, FunctionTarget
from .function_seeds import FAMILIES, Sampler
from .job import Job

SAMPLES = {"quick": 3000, "normal": 12_000, "thorough": 60_000}
SEEDS = {"quick": 24, "normal": 80, "thorough": 400}


def run(job: Job) -> None:
    target, effort = job.target, job.options.effort
    assert isinstance(target, FunctionTarget)
    sampler = Sampler(target, job.limits)
    families = [family for family in FAMILIES if job.wants(family)]
    for done, family in enumerate(families):
        job.progress(done / len(families), f"Trying {FAMILY_TITLES[family]} linkages")
        if family == "four-bar":
            # The sampled ones serve where Freudenstein's best fit breaks a limit.
            seeds = sampler.freudenstein(SEEDS[effort] // 4)
            seeds += sampler.sampled(family, SAMPLES[effort] // 6, SEEDS[effort] // 4, job.rng)
        else:
            seeds = sampler.sampled(family, SAMPLES[effort], SEEDS[effort], job.rng)
        method = "freudenstein" if family == "four-bar" else "sampling"
        keep = max(3, -(-job.options.count // len(families)))
        if not job.options.refine:
            for seed in seeds[:keep]:
                job.offer(seed, method)
            continue
        from .refiner import refine

        for result in refine(
            seeds, target, job.limits, keep=keep, check=job.check, sizes=job.sizes
        ):
            job.parents.append(result)
            job.offer(result.linkage, method, result.seed)
