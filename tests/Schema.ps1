# Writes thirty tables of an invented hospital, and returns their true links. Every numeric id counts from 1, the tables name
# their keys in four styles, and each has counts, years, flags, dates and prices that overlap with the others' by chance.
function New-Hospital([string] $Folder) {
    # Name, rows, key, and references as column:table.
    $tables = 'regions 8 id', 'cities 60 id region_id:regions', 'insurers 12 InsurerID', 'plans 45 PlanID InsurerID:insurers',
        'sites 6 id city_id:cities', 'departments 25 dept_no site_id:sites', 'wards 40 id dept_no:departments',
        'beds 400 id ward_id:wards', 'specialties 30 id', 'doctors 150 DoctorID specialty_id:specialties dept_no:departments',
        'nurses 300 badge ward_id:wards', 'shifts 900 id nurse:nurses', 'patients 1000 mrn city_id:cities PlanID:plans',
        'diagnoses 200 code', 'admissions 1500 id patient:patients bed_id:beds AttendingDoctorID:doctors',
        'findings 2000 id admission_id:admissions diagnosis_code:diagnoses', 'suppliers 20 suppkey city_id:cities',
        'drugs 250 drugkey suppkey:suppliers', 'prescriptions 1800 id admission_id:admissions drugkey:drugs DoctorID:doctors',
        'stock 500 id drugkey:drugs site_id:sites', 'lab_tests 80 id', 'lab_results 2000 id lab_test_id:lab_tests admission_id:admissions',
        'theatres 14 id site_id:sites', 'procedures 120 code', 'operations 600 id procedure_code:procedures theatre_id:theatres',
        'invoices 1200 InvoiceNo admission_id:admissions', 'payments 1400 id InvoiceNo:invoices', 'appointments 1600 id mrn:patients',
        'devices 220 serial ward_id:wards', 'repairs 350 id device:devices supp_id:suppliers'
    $random, $keys = [Random]::new(7), @{}
    $null = New-Item -ItemType Directory -Force $Folder
    foreach ($table in $tables) {
        $name, $rows, $key, $references = -split $table
        $prefix = if ($key -in 'badge', 'mrn', 'code', 'serial') { $name.Substring(0, 3).ToUpperInvariant() }
        $keys[$name] = @{ Column = $key; Values = 1..$rows | ForEach-Object { "$prefix$_" } }
        $columns, $parents = @(), @()
        foreach ($reference in $references) {
            $column, $parent = $reference.Split(':')
            $columns += $column
            $parents += $keys[$parent]
            "$name.$column = $parent.$($keys[$parent].Column)"
        }
        $lines = foreach ($own in $keys[$name].Values) {
            $fields = foreach ($parent in $parents) { $parent.Values[$random.Next($parent.Values.Count)] }
            $day = ([datetime]'2025-01-01').AddDays($random.Next(700)).ToString('s').Substring(0, 10)
            @($own) + $fields + $random.Next(1, 30), $random.Next(2000, 2027), $random.Next(2), $day, "$($random.Next(90)).$($random.Next(10))5" -ne $null -join ','
        }
        $header = @($key) + $columns + 'quantity', 'year', 'active', 'updated', 'price' -join ','
        [IO.File]::WriteAllLines("$Folder/$name.csv", [string[]](@($header) + $lines))
    }
}
