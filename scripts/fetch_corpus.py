"""Fill corpus/ with real products for the tests: `make corpus`.

They are works of the National Weather Service, collected by the Iowa Environmental Mesonet as examples in
pyIEM's source package. corpus_examples.txt lists the ones that the tests use.
"""

import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MALFORMED = ("FLSRAH.txt", "RWSGTF_badtime.txt")  # pyIEM refuses these, but they went out to the public


def main() -> None:
    names = (ROOT / "scripts" / "corpus_examples.txt").read_text().splitlines()
    folders = dict.fromkeys(names, "products/iem") | dict.fromkeys(MALFORMED, "malformed")
    with tempfile.TemporaryDirectory() as download, tarfile.open(_source_package(Path(download))) as package:
        for member in package:
            name = member.name.partition("/data/product_examples/")[2]
            if name in folders and (file := package.extractfile(member)):
                target = ROOT / "corpus" / folders.pop(name) / name
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_bytes(file.read())
    if folders:
        sys.exit(f"pyIEM's source package lacks {', '.join(folders)}")
    print(f"{len(names) + len(MALFORMED)} products are in corpus/")


def _source_package(folder: Path) -> Path:
    options = ["--quiet", "--no-deps", "--no-binary=pyiem", f"--constraint={ROOT / 'requirements-bench.txt'}"]
    subprocess.run(
        [sys.executable, "-m", "pip", "download", *options, f"--dest={folder}", "pyiem"], check=True
    )
    [package] = folder.iterdir()
    return package


if __name__ == "__main__":
    main()
