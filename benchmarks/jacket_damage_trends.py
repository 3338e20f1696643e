"""The example jacket's β under De León and Ortega's largest damages, to set beside their conclusions."""

import json
from pathlib import Path

from reliability.analyses import compute

EXAMPLE = Path(__file__).parents[1] / "examples" / "jobs" / "jacket_seismic.json"
LARGEST = {"dent": 0.16, "bow": 0.02, "crack": 0.3}
MEMBERS = 3


def main():
    study = {
        "kind": "damage_study",
        "policy": "bay-of-campeche",
        "required_beta": 3.4,
        "ageing": {"start_year": 2025, "years": 1},
        "chances": [],
        "sizes": [{"kind": kind, "share": share} for kind, share in LARGEST.items()],
    }
    result = compute(json.loads(EXAMPLE.read_text("utf-8")) | study)
    print(f"Intact: RSR {result['rsr']:.2f}, β {result['beta']:.2f}. With {MEMBERS} members damaged:\n")
    print(f"| Bay | Its own RSR, intact | {' | '.join(LARGEST)} |\n{'|---' * (len(LARGEST) + 2)}|")
    for bay in sorted(result["priorities"], key=lambda bay: bay["bay"]):
        cases = [case for case in result["cases"] if (case["bay"], case["members"]) == (bay["bay"], MEMBERS)]
        betas = " | ".join(f"{case['beta']:.2f}" for case in cases)
        print(f"| {bay['bay']} | {bay['bay_rsr']:.2f} | {betas} |")


if __name__ == "__main__":
    main()
