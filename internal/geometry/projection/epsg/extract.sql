-- Writes the tables of this folder from PROJ's database. Run here: sqlite3 -readonly /usr/share/proj/proj.db < extract.sql
-- Angles become degrees, and lengths metres. Where one of Esri's codes clashes with EPSG's, it is left out.

CREATE TEMP VIEW unit AS
SELECT auth_name AS authority, code, conv_factor * iif(type = 'angle', 180 / pi(), 1) AS factor FROM unit_of_measure;

-- The unit 9110 writes degrees, minutes and seconds as DD.MMSSsss.
CREATE TEMP TABLE quantity AS
WITH written(owner, parameter, value, unit) AS (
	SELECT auth_name || code, param1_code, param1_value, param1_uom_code FROM conversion_table UNION ALL
	SELECT auth_name || code, param2_code, param2_value, param2_uom_code FROM conversion_table UNION ALL
	SELECT auth_name || code, param3_code, param3_value, param3_uom_code FROM conversion_table UNION ALL
	SELECT auth_name || code, param4_code, param4_value, param4_uom_code FROM conversion_table UNION ALL
	SELECT auth_name || code, param5_code, param5_value, param5_uom_code FROM conversion_table UNION ALL
	SELECT auth_name || code, param6_code, param6_value, param6_uom_code FROM conversion_table UNION ALL
	SELECT auth_name || code, param7_code, param7_value, param7_uom_code FROM conversion_table UNION ALL
	SELECT 'meridian' || auth_name || code, 0, longitude, uom_code FROM prime_meridian
), digits AS (SELECT *, CAST(round(abs(value) * 1e10) AS INTEGER) AS dms FROM written)
SELECT owner, CAST(parameter AS INTEGER) AS parameter, iif(unit = 9110,
	sign(value) * (dms / 10000000000 + dms / 100000000 % 100 / 60.0 + dms % 100000000 / 3600e6),
	value * factor) AS value
FROM digits JOIN unit ON unit.code = digits.unit;
CREATE INDEX temp.by_owner ON quantity (owner);

CREATE TEMP TABLE clash AS SELECT 'ESRI' || code FROM geodetic_datum WHERE auth_name = 'EPSG';

CREATE TEMP TABLE geodetic AS
SELECT auth_name || code AS id, code, datum_code AS datum, type FROM geodetic_crs
WHERE auth_name IN ('EPSG', 'ESRI') AND datum_auth_name || datum_code NOT IN clash;

-- A datum with a prime meridian of its own takes the shifts of its twin on Greenwich.
CREATE TEMP TABLE datum AS
SELECT d.auth_name AS authority, d.code, d.name, d.deprecated, e.semi_major_axis * factor AS semi_major,
	coalesce(e.inv_flattening, e.semi_major_axis / (e.semi_major_axis - e.semi_minor_axis), 0) AS inverse_flattening,
	q.value AS meridian,
	coalesce((SELECT target.datum FROM other_transformation t
		JOIN geodetic source ON source.id = t.source_crs_auth_name || t.source_crs_code
		JOIN geodetic target ON target.id = t.target_crs_auth_name || t.target_crs_code
		WHERE t.method_code = 9601 AND source.datum = d.code AND q.value != 0 AND NOT t.deprecated), d.code) AS twin
FROM geodetic_datum d
JOIN ellipsoid e ON e.auth_name = d.ellipsoid_auth_name AND e.code = d.ellipsoid_code
JOIN unit ON unit.code = e.uom_code
JOIN quantity q ON q.owner = 'meridian' || d.prime_meridian_auth_name || d.prime_meridian_code
WHERE d.auth_name IN ('EPSG', 'ESRI') AND d.auth_name || d.code NOT IN clash AND e.celestial_body_code = 'EARTH';

-- Rotations are in arcseconds and turn the position vector; the method 9607 turns the frame instead.
CREATE TEMP TABLE helmert AS
SELECT source.datum AS source, target.datum AS target, h.code, coalesce(h.accuracy, 999) AS accuracy,
	west_lon, south_lat, east_lon, north_lat,
	tx * t.factor AS tx, ty * t.factor AS ty, tz * t.factor AS tz,
	coalesce(rx * r.factor * iif(method_code = 9607, -3600, 3600), 0) AS rx,
	coalesce(ry * r.factor * iif(method_code = 9607, -3600, 3600), 0) AS ry,
	coalesce(rz * r.factor * iif(method_code = 9607, -3600, 3600), 0) AS rz,
	coalesce(scale_difference * s.factor * 1e6, 0) AS ppm
FROM helmert_transformation_table h
JOIN geodetic source ON source.id = h.source_crs_auth_name || h.source_crs_code
JOIN geodetic target ON target.id = h.target_crs_auth_name || h.target_crs_code
JOIN usage u ON u.object_table_name = 'helmert_transformation' AND u.object_auth_name = h.auth_name AND u.object_code = h.code
JOIN extent x ON x.auth_name = u.extent_auth_name AND x.code = u.extent_code
JOIN unit t ON t.code = h.translation_uom_code
LEFT JOIN unit r ON r.code = h.rotation_uom_code
LEFT JOIN unit s ON s.code = h.scale_difference_uom_code
WHERE method_code IN (9603, 9606, 9607) AND NOT h.deprecated
AND EXISTS (SELECT 1 FROM datum WHERE code IN (source.datum, target.datum) AND authority = h.auth_name) AND NOT EXISTS (
	SELECT 1 FROM supersession WHERE superseded_table_name = 'helmert_transformation' AND same_source_target_crs
	AND replacement_table_name = 'helmert_transformation' AND superseded_auth_name = h.auth_name AND superseded_code = h.code
	AND replacement_code IN (SELECT code FROM helmert_transformation_table WHERE method_code IN (9603, 9606, 9607)));

-- A few shifts are listed only from the other side: from WGS 84, or from Israel's geocentric datum of 2005.
INSERT INTO helmert SELECT target, 6326, code, accuracy, west_lon, south_lat, east_lon, north_lat, -tx, -ty, -tz, -rx, -ry, -rz, -ppm
FROM helmert WHERE source IN (6326, 1114) AND target NOT IN (SELECT source FROM helmert WHERE target = 6326);

-- These are within a few metres of WGS 84, and count as it.
CREATE TEMP TABLE geocentric AS
SELECT code FROM datum WHERE abs(semi_major - 6378137) < 1.5 AND abs(inverse_flattening - 298.257) < 0.001
AND NOT EXISTS (SELECT 1 FROM helmert WHERE source = datum.code AND target = 6326 AND tx * tx + ty * ty + tz * tz > 25);

.headers on
.output datums.txt
SELECT code, iif(twin IN geocentric, 6326, twin) AS shifts_of, printf('%.12g', semi_major) AS semi_major,
	printf('%.12g', inverse_flattening) AS inverse_flattening, printf('%.12g', meridian) AS meridian,
	name || coalesce((SELECT ';' || group_concat(alt_name, ';') FROM (SELECT DISTINCT alt_name FROM alias_name a
		WHERE table_name = 'geodetic_datum' AND a.auth_name = authority AND a.code = datum.code)), '') AS names
FROM datum ORDER BY deprecated, authority, code;

-- A shift to another geocentric datum serves where there is none to WGS 84. The widest area comes first.
.output shifts.txt
SELECT source AS datum, printf('%g', accuracy) AS accuracy,
	printf('%g|%g|%g|%g', west_lon, south_lat, east_lon, north_lat) AS "west|south|east|north",
	printf('%.9g|%.9g|%.9g|%.9g|%.9g|%.9g|%.9g', tx, ty, tz, rx, ry, rz, ppm) AS "tx|ty|tz|rx|ry|rz|ppm"
FROM helmert h WHERE source NOT IN geocentric AND (target = 6326 OR
	target IN geocentric AND NOT EXISTS (SELECT 1 FROM helmert WHERE source = h.source AND target = 6326))
ORDER BY source, (east_lon - west_lon + iif(east_lon < west_lon, 360, 0)) * (north_lat - south_lat) DESC, code DESC;

CREATE TEMP TABLE system AS
SELECT auth_name || p.code AS id, p.code, datum, method, (
	SELECT iif(method NOT IN ('tmerc', 'lcc', 'aea', 'laea'), '', printf('|%.12g|%.12g|%.12g|%.12g|%.12g|%.12g|%.12g',
		max(iif(parameter IN (8802, 8822), value, NULL)), max(iif(parameter IN (8801, 8821), value, NULL)),
		max(iif(parameter = 8823 OR parameter = 8801 AND method = 'lcc', value, NULL)),
		max(iif(parameter = 8824 OR parameter = 8801 AND method = 'lcc', value, NULL)),
		coalesce(max(iif(parameter IN (8805, 1038), value, NULL)), 1) * iif(method_code = 9808, -1, 1),
		max(iif(parameter IN (8806, 8826), value, NULL)), max(iif(parameter IN (8807, 8827), value, NULL))))
	FROM quantity WHERE owner = p.conversion_auth_name || p.conversion_code) AS parameters
FROM projected_crs p
JOIN geodetic ON geodetic.id = p.geodetic_crs_auth_name || p.geodetic_crs_code
JOIN (SELECT auth_name || code AS conversion, method_code, CASE
		WHEN method_code IN (9807, 9808) THEN 'tmerc' WHEN method_code IN (9801, 9802, 1051) THEN 'lcc'
		WHEN method_code = 9822 THEN 'aea' WHEN method_code = 9820 THEN 'laea' ELSE method_name END AS method
	FROM conversion) ON conversion = p.conversion_auth_name || p.conversion_code
WHERE auth_name IN ('EPSG', 'ESRI') AND datum IN (SELECT code FROM datum)
UNION ALL
SELECT id, code, datum, 'longlat', '' FROM geodetic WHERE type LIKE 'geographic%' AND datum IN (SELECT code FROM datum);

.output systems.txt
SELECT code, datum, method || parameters AS "method|longitude|latitude|parallel1|parallel2|scale|easting|northing" FROM (
	SELECT code, datum, method, parameters FROM system WHERE id LIKE 'EPSG%' OR CAST(code AS INTEGER) > 32767 UNION ALL
	SELECT c.code, datum, method, parameters FROM compound_crs c JOIN system ON id = horiz_crs_auth_name || horiz_crs_code
	WHERE c.auth_name IN ('EPSG', 'ESRI'))
ORDER BY CAST(code AS INTEGER);

-- The unit of z in each vertical system, and in each compound one.
.output heights.txt
WITH vertical AS (SELECT v.auth_name, v.code, factor FROM vertical_crs v
	JOIN axis a ON a.coordinate_system_auth_name = v.coordinate_system_auth_name
		AND a.coordinate_system_code = v.coordinate_system_code
	JOIN unit ON unit.code = a.uom_code WHERE v.auth_name = 'EPSG')
SELECT code, printf('%.15g', factor) AS metres FROM (
	SELECT code, factor FROM vertical UNION ALL
	SELECT c.code, factor FROM compound_crs c JOIN vertical v ON v.auth_name = vertical_crs_auth_name AND v.code = vertical_crs_code
	WHERE c.auth_name = 'EPSG')
ORDER BY CAST(code AS INTEGER);
