"""Layouts of real programs and services, each holding the same two readings."""

import numpy as np
import pandas as pd
import pytest

from eos_models.files import FileError, read_file

EXPECTED = np.array([[293.65, 0.5, 96000.0], [298.15, 0.4, 95000.0]])
ROWS = "2024-06-01 12:00,20.5,50,960\n2024-06-01 13:00,25,40,950\n"
HEADER = "time,T (C),RH (%),p (hPa)\n"
BY_NUMBER = {"T": "2:degC", "RH": "3:%", "p": "4:hPa"}

LAYOUTS = {
    "a table of metadata, heights and look-alikes": """\
latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
52.5,13.4,38.0,0,GMT,GMT

time,apparent_temperature (°C),temperature_80m (°C),temperature_2m (°C),\
relative_humidity_2m (%),pressure_msl (hPa),surface_pressure (hPa),soil_temperature_0cm (°C)
2024-06-01T12:00,19,18,20.5,50,1013,960,17
2024-06-01T13:00,24,22,25,40,1003,950,18
""",
    "flags beside the readings": """\
"Date/Time (LST)","Temp (°C)","Temp Flag","Rel Hum (%)","Rel Hum Flag","Stn Press (kPa)","Hmdx"
"2024-06-01 12:00","20.5","","50","","96.0",""
"2024-06-01 13:00","25","E","40","","95.0","28"
""",
    "units in words": """\
Station Number,Air Temperature in degrees C,Quality of air temperature,\
Relative humidity in percentage %,Mean sea level pressure in hPa,Station level pressure in hPa
1,20.5,Y,50,1013,960
1,25,Y,40,1003,950
""",
    "a legend": """\
-BEGIN HEADER-
T2M       Temperature at 2 Meters (C)
RH2M      Relative Humidity at 2 Meters (%)
PS        Surface Pressure (kPa)
-END HEADER-
YEAR,MO,DY,HR,T2M,RH2M,PS
2024,6,1,12,20.5,50,96
2024,6,1,13,25,40,95
""",
    "a legend with scales, in which RH is rain": """\
# STN      LON(east)   LAT(north)
# 999      5.1         52.1
# T        : Temperatuur (in 0.1 graden Celsius) / Temperature (in 0.1 degrees Celsius) at 1.50 m
# RH       : Neerslag (in 0.1 mm) / Hourly precipitation amount (in 0.1 mm)
# P        : Luchtdruk (in 0.1 hPa) / Air pressure (in 0.1 hPa)
# U        : Vochtigheid (in procenten) / Relative atmospheric humidity (in percents) at 1.50 m
# STN,YYYYMMDD,   HH,    T,   RH,    P,    U
  999,20240601,   12,  205,   20, 9600,   50
  999,20240601,   13,  250,    0, 9500,   40
""",
    "units among the metadata": """\
Source,Latitude,Longitude,Temperature Units,Pressure Units,Relative Humidity Units
Model,40.1,-105.2,c,mbar,%
Year,Month,Hour,Temperature,Relative Humidity,Pressure
2024,6,12,20.5,50,960
2024,6,13,25,40,950
""",
    "groups, names and units": """\
file_info,,air_properties,,,
date,time,sonic_temperature,air_temperature,air_pressure,RH
[yyyy-mm-dd],[HH:MM],[K],[K],[Pa],[%]
2024-06-01,12:00,295,293.65,96000,50
2024-06-01,13:00,299,298.15,95000,40
""",
    "sensor positions and a row of units": """\
TIMESTAMP,Ta_1_2_1,Ta_1_1_1,RH_1_1_1,Pa_1_1_1,P_1_1_1,Ts_1_1_1
yyyy-mm-dd,C,C,%,kPa,mm,C
2024-06-01,19,20.5,50,96,0,15
2024-06-02,23,25,40,95,2,16
""",
    "statistics": """\
"TOA5","Mast","CR1000"
"TIMESTAMP","AirT_Max","AirT_Avg","AirT_Std","RH_Min","RH_Avg","BP_kPa_Avg","PTemp"
"TS","Deg C","Deg C","Deg C","%","%","",""
"","Max","Avg","Std","Min","Avg","Avg","Smp"
"2024-06-01 12:00:00",22,20.5,0.4,45,50,96,30
"2024-06-01 13:00:00",27,25,0.5,35,40,95,31
""",
    "one reading in two units": """\
valid,tmpf,tmpc,RelativeHumidity_pct,StationPressure_hPa
2024-06-01 12:00,68.9,20.5,50,960
2024-06-01 13:00,77,25,40,950
""",
    "a sensor's own name": "time,Hall T (C),Hall RH (%),p (hPa)\n" + ROWS,
    "names that start with a height": "time,2m temp (C),2 m RH (%),2m pressure (hPa)\n" + ROWS,
    "another language": "日時,気温(℃),相対湿度(％),現地気圧(hPa)\n" + ROWS,
    "names from R": "time,Temperature..C.,RH..pct.,Pressure..hPa.\n" + ROWS,
    "units above the names": ",degC,%,hPa\ntime,Temp,RH,Pressure\n" + ROWS,
    "units after a blank line": "time,Temp,RH,Pressure\r\r\n,(°C),(%RH),(hPa)\r\r\n" + ROWS,
    "scales in a row of units": "T,RH,p\n0.1 degC,%,0.1 hPa\n205,50,9600\n250,40,9500\n",
    "scales in names": "T (1/10 °C),RH_0.1%,p [tenths of hPa]\n205,500,9600\n250,400,9500\n",
    "a fraction": "T_K,RH_1,p_Pa\n293.65,0.5,96000\n298.15,0.4,95000\n",
    "Fahrenheit by suffix": "Temp_F,Chill_F,RH_pct,p_hPa\n68.9,60,50,960\n77,70,40,950\n",
    "two rows of names": """\
\tTemp\tHi\tOut\tIn\t
Time\tOut\tTemp\tHum\tTemp\tBar
\t°C\t°C\t%\t°C\thPa
12:00\t20.5\t22\t50\t21\t960
13:00\t25\t26\t40\t21\t950
""",
    "a summary above": "Sensor,T (C),RH (%)\nMin,20.5,40\nMax,25,50\n\n" + HEADER + ROWS,
    "300 title rows": "A remark, of no use\n" * 300 + HEADER + ROWS,
    "Markdown": "| T (C) | RH (%) | p (hPa) |\n|--:|--:|--:|\n|20.5|50|960|\n|25|40|950|\n",
    "spaces and comment marks": """\
#YY  MM DD WDIR   PRES  ATMP  WTMP    RH
#yr  mo dy degT    hPa  degC  degC     %
2024 06 01   MM  960.0  20.5  15.9    50
2024 06 02  330  950.0  25.0    MM    40
""",
    "spaces and gaps": """\
Time                 Wind   Air Temp (C)   Rel Hum (%)   Pressure (hPa)
2024-06-01 12:00            20.5           50            960
2024-06-01 13:00     3.5    25             40            950
""",
    "single spaces": "time T (C) RH (%) p (hPa)\n" + ROWS.replace(",", " "),
    "spaces and decimal commas": "T[C] RH[%] p[hPa]\n20,5 50,0 960,0\n25 40 950\n",
    "NumPy": "# T_K RH_frac p_Pa\n2.9365e+02 5.0e-01 9.6e+04\n2.9815e+02 4.0e-01 9.5e+04\n",
    "R's write.table": '"T (C)" "RH (%)" "p (hPa)"\n"1" 20.5 50 960\n"2" 25 40 950\n',
    "some rows from R": '"T (C)","RH (%)","p (hPa)"\n"4",20.5,50,960\n"17",25,40,950\n',
    "a zone and the site": "Date/Time,HALL:Zone Mean Air Temperature [C](Hourly),"
    "HALL:Zone Air Relative Humidity [%](Hourly),Site Outdoor Air Barometric Pressure [hPa],"
    "Site Outdoor Air Drybulb Temperature [C](Hourly)\n" + ROWS.replace("\n", ",5\n"),
    "a longer table above": "month,year\n1,2010\n2,2015\n3,2011\n" + HEADER + ROWS,
    "dates as row names": "T (C),RH (%),p (hPa)\n" + ROWS,
    "a printed frame": pd.DataFrame(
        {"Soil temp (C)": 9, "T (C)": [20.5, 25], "RH (%)": [50, 40], "p (hPa)": [960, 950]},
        index=[3, 7],
    ).to_string(),
}


def inputs(path, **options):
    return read_file(path, **options)[["T", "RH", "p"]].to_numpy()


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_reads_with_no_options(saved, name):
    assert inputs(saved(LAYOUTS[name])) == pytest.approx(EXPECTED)


@pytest.mark.parametrize("delimiter", [",", ";", "\t", "  "])
@pytest.mark.parametrize("top", ["", "Mast 7 of the north field\n", "t,a,b,c\n"])
@pytest.mark.parametrize(
    "gap", ["11:00,NA,NA,NA", "NA,NA,NA,NA", "11:00,ERR,ERR,ERR", "11:00,Temp,dew,T"]
)
@pytest.mark.parametrize("place", [0, 1])
def test_no_row_of_data_is_taken_for_a_title(saved, delimiter, top, gap, place):
    rows = ["12:00,20.5,50,960", "13:00,25,40,950"]
    rows.insert(place, gap)
    values = inputs(saved((top + "\n".join(rows)).replace(",", delimiter)), columns=BY_NUMBER)
    assert np.isnan(values[place]).all()
    assert np.delete(values, place, axis=0) == pytest.approx(EXPECTED)


@pytest.mark.parametrize(
    "above", [ROWS, "T (C),RH (%)\n18,60\n19,61\n", "t,a,b\n9:00,18,60\n9:30,19,61\n"]
)
def test_readings_above_the_header_are_left_out_only_on_request(saved, as_advised, above):
    message, rows = as_advised(saved(above + HEADER + ROWS))
    assert "looks like data" in message
    assert [row["T (C)"] for row in rows] == ["20.5", "25"]


@pytest.mark.parametrize(
    "second", ["time,T (F),RH (%),p (hPa)\n", "time,RH (%),T (C),p (hPa)\n", ",degF,%,hPa\n"]
)
def test_rows_below_another_header_are_not_read_by_the_first(saved, second):
    frame = read_file(saved(HEADER + ROWS + second + ROWS + HEADER + ROWS))
    assert frame["T"].notna().tolist() == [True] * 2 + [False] * 4 + [True] * 2
    assert "second header" in frame.problem[3]


def test_the_numbers_that_pandas_writes_for_a_header_are_no_reading(saved):
    columns = {"T": "1:degC", "RH": "2:%", "p": "3:hPa"}
    assert inputs(saved("0,1,2,3\n" + ROWS), columns=columns) == pytest.approx(EXPECTED)


def test_an_extra_cell_that_could_be_at_either_end_is_asked_about(saved, as_advised):
    message, rows = as_advised(saved("T (C),RH (%),p (hPa)\n3,20.5,50,960\n7,25,40,950\n"))
    assert "--row-names" in message
    assert [row["T (C)"] for row in rows] == ["20.5", "25"]


@pytest.mark.parametrize("option", [{"header_row": 1}, {"row_names": True}])
def test_an_option_that_contradicts_the_file_is_refused(saved, option):
    with pytest.raises(FileError, match=r"blank row|one cell more"):
        read_file(saved("\n" + HEADER + ROWS), **option)


def test_a_row_of_totals_is_no_state(saved):
    frame = read_file(saved(HEADER + ROWS + "Total,45.5,90,1910\n"))
    assert frame["T"].notna().tolist() == [True, True, False]
    assert "totals" in frame.problem[2]


def test_a_short_row_between_single_spaces_is_not_guessed_at(saved):
    frame = read_file(saved("T[C] RH[%] p[hPa] wind\n20.5 50 960 3\n40 950 3\n25 40 950 10\n"))
    assert frame[["T", "RH", "p"]].dropna(how="all").to_numpy() == pytest.approx(EXPECTED)
    assert "spaces" in frame.problem[1]


def test_gaps_in_lined_up_columns_without_a_header(saved):
    text = " 1000.0     40\n  960.0    390   20.5     50\n  950.0          25.0     40\n"
    values = inputs(saved(text), columns={"T": "3:degC", "RH": "4:%", "p": "1:hPa"})
    assert values[0] == pytest.approx([np.nan, np.nan, 1e5], nan_ok=True)
    assert values[1:] == pytest.approx(EXPECTED)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('"Site 4\n' + HEADER + ROWS, "Line 1 has a stray or unclosed quote"),
        (HEADER.replace("RH", '"RH') + ROWS, "Line 1 has a stray or unclosed quote"),
        (HEADER + '"' + ROWS, "Line 2 has a stray or unclosed quote"),
        (HEADER + ROWS + '",20,50,960\n",21,50,960\n', "Line 4 .* joins 2 rows"),
        ("Remark\n" * 1001 + HEADER + ROWS, "limit on rows above the header"),
        ("Remark\n" * 3000 + HEADER + ROWS, "limit on rows above the header"),
        ("Air temp Rel hum\n20.5 50\n5 100\n", "4 names for 2 cells"),
        (HEADER, "no rows"),
        ("", "no header"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refusal_names_the_real_cause(saved, text, cause):
    with pytest.raises(FileError, match=cause):
        read_file(saved(text))
