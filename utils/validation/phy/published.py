# SPDX-License-Identifier: GPL-2.0-only
"""Print the optical SNR at which 802.11a's MCS 0 loses 10% of 1000-byte packets.

The arguments are MAT files of TGbb channels, such as those in data/freqresponse of
github.com/ardimasp/wlanlifi. It needs SciPy, and the build target validate-phy.
"""

import subprocess
import sys
from pathlib import Path

from scipy.io import loadmat

PROGRAM = Path(__file__).resolve().parents[3] / "build" / "bin" / "validate-phy"


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    print("channel,perfect_db,least_squares_db")
    for path in sys.argv[1:]:
        taps = " ".join(str(gain) for gain in loadmat(path)["averun2"].ravel())
        snrs = subprocess.check_output([str(PROGRAM), "published"], input=taps, text=True)
        print(Path(path).stem, *snrs.split(), sep=",")


if __name__ == "__main__":
    main()
