"""Writes one table with other programs than the libraries that read it. Needs openpyxl, pyarrow and the packers."""
import csv
import datetime
import subprocess

import openpyxl
import pyarrow
import pyarrow.parquet

USERS = ["ann", "José", None, "007", 'say "a,b"', "two\nlines", "ann"]
rows = [
    {"Id": 4000000000 + i * i, "User": USERS[i % 7], "Day": datetime.date(2026, 3, 1 + i % 9), "Amount": i * 1.5 - 20.25}
    for i in range(40)
]

with open("rows.csv", "w", newline="", encoding="utf-8") as file:
    writer = csv.DictWriter(file, rows[0], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)

book = openpyxl.Workbook()
for row in [["Payments"], [], list(rows[0])] + [list(row.values()) for row in rows]:
    book.active.append(row)
book.create_sheet("Empty")
book.save("rows.xlsx")

table = pyarrow.Table.from_pylist(rows)
pyarrow.parquet.write_table(table, "rows.parquet", row_group_size=25, write_page_checksum=True, store_schema=False)
version2 = pyarrow.table({"Id": [1, 2], "Flag": [True, False], "Tags": [["a"], ["b"]], "Raw": [b"ann", b"bob"]})
pyarrow.parquet.write_table(version2, "version2.parquet", data_page_version="2.0", store_schema=False)

for command in [
    "gzip -n < rows.csv > rows.csv.gz",
    "zstd < rows.csv > rows.csv.zst",
    "bzip2 -1 < rows.csv > rows.csv.bz2",
    "xz -0 --block-size=500 < rows.csv > rows.csv.xz",
    "xz -0 --check=crc32 < rows.csv > crc32.xz",
    "xz -0 --check=sha256 --threads=2 < rows.csv > sha256.xz",
    "cat rows.csv | zstd --long=31 > window.zst",
    "zip -X rows.zip rows.csv",
    "zip -X -P secret password.zip rows.csv",
]:
    subprocess.run(command, shell=True, check=True)
