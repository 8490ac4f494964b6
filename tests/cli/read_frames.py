"""Prints a job's frames as JSON, just as VTK's own readers see them."""

import json
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLPolyDataReader


def tuples(array: Any) -> list[tuple[float, ...]]:
    return [array.GetTuple(i) for i in range(array.GetNumberOfTuples())]


def arrays(data: Any) -> dict[str, Any]:
    names = [data.GetArrayName(i) for i in range(data.GetNumberOfArrays())]
    return {name: tuples(data.GetArray(name)) for name in names}


def read(reader: Any, path: Path) -> Any:
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def describe(path: Path) -> dict[str, Any]:
    if path.suffix == ".vti":
        data = read(vtkXMLImageDataReader(), path)
        found = {"bounds": data.GetBounds(), **arrays(data.GetCellData())}
    else:
        data = read(vtkXMLPolyDataReader(), path)
        found = {
            "vertices": tuples(data.GetVerts().GetConnectivityArray()),
            "position": tuples(data.GetPoints().GetData()),
            **arrays(data.GetPointData()),
        }
    return {**found, **arrays(data.GetFieldData())}


def main(folder: Path) -> None:
    entries = ElementTree.parse(folder / "frames.pvd").iter("DataSet")
    described = [{**entry.attrib, **describe(folder / entry.attrib["file"])} for entry in entries]
    json.dump(described, sys.stdout)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
