"""Has pandas read the files ours*.* in the working folder, and write theirs*.* for us to read."""
import glob
import json

import numpy as np
import pandas as pd

found = {}
for name in glob.glob("ours*.dta"):
    with pd.read_stata(name, iterator=True, convert_missing=True, convert_categoricals=False) as reader:
        frame = reader.read()
        found[name] = {
            "columns": {column: [str(cell) for cell in frame[column]] for column in frame},
            "labels": reader.variable_labels(),
            "valueLabels": {key: {str(k): v for k, v in table.items()} for key, table in reader.value_labels().items()},
            "label": reader.data_label,
        }
for name, frame in [("ours.csv", pd.read_csv("ours.csv")), ("ours.xlsx", pd.read_excel("ours.xlsx"))]:
    found[name] = {"columns": {column: [str(cell) for cell in frame[column]] for column in frame}}
print(json.dumps(found))

theirs = pd.DataFrame(
    {
        "day": pd.to_datetime(["1959-12-31", "2020-02-29", None]),
        "small": np.array([-5, 0, 100], dtype="int8"),
        "medium": np.array([-300, 0, 300], dtype="int16"),
        "large": np.array([-70000, 0, 70000], dtype="int32"),
        "single": np.array([0.5, np.nan, -1.25], dtype="float32"),
        "ret": [0.1, -1e-300, np.nan],
        "rating": pd.Categorical(["low", "high", "low"], categories=["low", "high"]),
        "city": ["Zürich", "", "Oslo"],
    }
)
for version in [114, 117, 118, 119]:
    for order in ["little", "big"]:
        theirs.to_stata(
            f"theirs{version}{order}.dta",
            version=version,
            byteorder=order,
            write_index=False,
            convert_dates={"day": "td"},
            variable_labels={"ret": "Return"},
            data_label="From pandas",
            # pandas 1.5 writes the table of long strings little-endian in any file.
            **({"convert_strl": ["city"]} if version > 114 and order == "little" else {}),
        )
theirs.to_excel("theirs.xlsx", index=False)
theirs.to_csv("theirs.csv", index=False)
