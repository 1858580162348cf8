-- What Grafana, and any other reader, may see. The names and columns are public: see docs/grafana.md.
-- No role is made here: that takes a right which the service's user may lack.
CREATE SCHEMA tieback_views;

-- An anchor's cell at first and after each change, as qa_rules.prestress.instrument.in_force has it.
CREATE FUNCTION cell_setups(cell jsonb, zone text) RETURNS TABLE (place integer, since timestamptz, setup jsonb)
LANGUAGE plpgsql STABLE ROWS 1 AS $$
DECLARE
    change jsonb;
BEGIN
    cell := jsonb_strip_nulls(coalesce(nullif(cell, 'null'), '{}'));
    place := 0;
    since := '-infinity';
    setup := cell - 'changes';
    RETURN NEXT;
    FOR since, change IN
        SELECT CASE WHEN stated ->> 'from' ~ '(Z|[+-]\d\d:\d\d)$' THEN (stated ->> 'from')::timestamptz
                    ELSE (stated ->> 'from')::timestamp AT TIME ZONE zone END, stated
        FROM jsonb_array_elements(cell -> 'changes') WITH ORDINALITY AS changes (stated, number)
        ORDER BY 1, number
    LOOP
        IF change ->> 'kind' = 'replaced' THEN
            setup := jsonb_build_object('range_kn', setup -> 'range_kn');
        END IF;
        place := place + 1;
        setup := setup || change;
        RETURN NEXT;
    END LOOP;
END $$;

-- As qa_rules.prestress.cell.Meter has it, or null. A dead gauge or a missing temperature is made up for from
-- earlier readings, which only the rules do. In numeric, because a float's underflow would end the whole query.
CREATE FUNCTION raw_load_kn(reading jsonb, setup jsonb) RETURNS numeric LANGUAGE sql IMMUTABLE AS $$
    SELECT nullif((setup ->> 'kn_per_digit')::numeric, 0)
           * avg(CASE WHEN reading ? 'gauges_digits' THEN gauge::numeric ELSE gauge::numeric ^ 2 / 1000 END
                 - (setup -> 'zero_digits' ->> (number::integer - 1))::numeric)
           + CASE WHEN (setup ->> 'kn_per_c')::numeric <> 0 AND setup ? 'zero_temperature_c'
                  THEN (setup ->> 'kn_per_c')::numeric
                       * ((reading ->> 'temperature_c')::numeric - (setup ->> 'zero_temperature_c')::numeric)
                  ELSE 0 END
    FROM jsonb_array_elements_text(coalesce(reading -> 'gauges_digits', reading -> 'gauges_hz'))
         WITH ORDINALITY AS gauges (gauge, number)
    HAVING count(*) = jsonb_array_length(setup -> 'zero_digits') AND bool_and(coalesce(gauge::numeric > 0, false))
$$;

CREATE VIEW tieback_views.projects AS
    SELECT id AS project, coalesce(site ->> 'name', id) AS name, site ->> 'standard' AS standard,
           site ->> 'timezone' AS timezone, coalesce((site ->> 'simulated')::boolean, false) AS simulated
    FROM projects
    JOIN project_versions ON (project_id, project_versions.version) = (id, projects.version)
    CROSS JOIN json_extract_path(spec, 'project') AS site;

CREATE VIEW tieback_views.anchors AS
    SELECT anchors.project_id AS project, key AS anchor_key, anchors.id AS anchor, position,
           listed.design, listed.row AS row_name, listed.group AS group_name, status, checked_at,
           (verdict ->> 'last_record_at')::timestamptz AS last_record_at,
           (verdict ->> 'lock_off_kn')::float8 AS lock_off_kn,
           (verdict -> 'as_built' ->> 'load_kn')::float8 AS load_kn,
           coalesce((basis #>> '{own_limits,prestress.loss,values,max_pct}')::float8, 10) AS loss_limit_pct,
           (verdict -> 'forecast' ->> 'expected_at')::timestamptz AS limit_expected_at,
           EXISTS (SELECT FROM record_counts WHERE anchor_key = key AND kind = 'load') AS has_readings
    FROM anchors
    JOIN anchor_states ON anchor_key = key
    JOIN (
        SELECT projects.id AS project_id, stated.*
        FROM projects
        JOIN project_versions ON (project_id, project_versions.version) = (projects.id, projects.version)
        CROSS JOIN json_to_recordset(spec -> 'anchors') AS stated (id text, design text, "row" text, "group" text)
        OFFSET 0  -- The project file is taken apart once, not for each anchor.
    ) AS listed ON (listed.project_id, listed.id) = (anchors.project_id, anchors.id);

CREATE VIEW tieback_views.findings AS
    SELECT project_id AS project, key AS anchor_key, id AS anchor, finding.rule, finding.status,
           coalesce(waived, false) AS waived, measured, low, high, unit,
           message ->> 'zh' AS message_zh, message ->> 'en' AS message_en,
           clause ->> 'zh' AS clause_zh, clause ->> 'en' AS clause_en
    FROM anchors
    JOIN anchor_states ON anchor_key = key
    CROSS JOIN json_to_recordset(verdict -> 'findings') AS finding (
        rule text, status text, waived boolean, measured float8, low float8, high float8, unit text,
        message json, clause json);

CREATE VIEW tieback_views.rig_readings AS
    SELECT project_id AS project, key AS anchor_key, id AS anchor, time, device, sample.*
    FROM anchors
    JOIN live_records ON anchor_key = key AND kind = 'rig'
    CROSS JOIN json_to_record(body) AS sample (
        depth_m float8, pressure_mpa float8, speed_cm_min float8, rotation_rpm float8, flow_l_min float8,
        volume_l float8, medium text, phase text);

CREATE VIEW tieback_views.lock_offs AS
    SELECT project_id AS project, key AS anchor_key, id AS anchor, time, (body ->> 'load_kn')::float8 AS load_kn
    FROM anchors JOIN live_records ON anchor_key = key AND kind = 'lock_off';

-- The stretches of time in which an anchor has one cell and one lock-off, with what that cell could read.
-- The barrier lets a choice of anchors in, but keeps the planner from working these out again for each reading.
CREATE VIEW load_periods WITH (security_barrier) AS
    SELECT project_id, key, id, period.*
    FROM anchors
    CROSS JOIN LATERAL (
        WITH setups AS (SELECT * FROM cell_setups((basis -> 'cell')::jsonb, basis -> 'site' ->> 'timezone')),
        locks AS (SELECT time, load_kn FROM tieback_views.lock_offs WHERE anchor_key = key)
        SELECT since, lead(since, 1, 'infinity') OVER (ORDER BY since) AS until, setup,
               (SELECT load_kn FROM locks WHERE time <= since ORDER BY time DESC, load_kn DESC LIMIT 1) AS lock_off_kn,
               -greatest(10, coalesce(range_kn, breaking_kn, design_kn) * below_zero_pct / 100) AS least_kn,
               least(range_kn, breaking_kn) AS most_kn
        FROM (SELECT since FROM setups UNION SELECT time FROM locks) AS starts
        CROSS JOIN LATERAL (
            SELECT setup, (setup ->> 'range_kn')::numeric AS range_kn,
                   (basis -> 'design' ->> 'tendon_area_mm2')::numeric
                       * (basis -> 'design' ->> 'tendon_strength_mpa')::numeric / 1000 AS breaking_kn,
                   (basis -> 'design' ->> 'design_load_kn')::numeric AS design_kn,
                   coalesce((basis #>> '{own_limits,cell.implausible,values,max_below_zero_pct}')::numeric, 2)
                       AS below_zero_pct
            FROM setups WHERE setups.since <= starts.since ORDER BY place DESC LIMIT 1
        ) AS cell
    ) AS period;

CREATE VIEW tieback_views.load_readings AS
    SELECT project_id AS project, key AS anchor_key, id AS anchor, time, device, quality,
           CASE WHEN quality = 'good' THEN kn::float8 END AS load_kn, lock_off_kn,
           CASE WHEN quality = 'good' THEN 100 * kn::float8 / lock_off_kn END AS lock_off_pct,
           (body ->> 'temperature_c')::float8 AS temperature_c
    FROM load_periods
    JOIN live_records ON anchor_key = key AND kind = 'load' AND time >= since AND time < until
    CROSS JOIN LATERAL (
        SELECT round(coalesce((body ->> 'load_kn')::numeric, raw_load_kn(body::jsonb, setup)), 6) AS kn
        OFFSET 0  -- Converted once, not for each use.
    ) AS converted
    CROSS JOIN LATERAL (
        SELECT CASE WHEN kn IS NULL THEN 'not_converted'
                    WHEN kn < least_kn OR kn > most_kn THEN 'implausible'
                    ELSE 'good' END AS quality
    ) AS screened;

CREATE VIEW tieback_views.alarms AS
    SELECT alarms.project_id AS project, alarms.id AS alarm_id, anchor_key, anchors.id AS anchor, design, rule,
           level, status AS worst_level,
           CASE WHEN withdrawn_at IS NOT NULL THEN 'withdrawn'
                WHEN closed_at IS NOT NULL THEN 'closed'
                WHEN cleared_at IS NOT NULL THEN CASE WHEN is_open THEN 'returned' ELSE 'normal' END
                WHEN shelved_until IS NOT NULL THEN 'shelved'
                WHEN acknowledged_at IS NOT NULL THEN 'acknowledged'
                ELSE 'unacknowledged' END AS state,
           is_open, raised_at, failed_at, cleared_at, acknowledged_at, closed_at, disposition,
           message ->> 'zh' AS message_zh, message ->> 'en' AS message_en,
           finding -> 'action' ->> 'zh' AS action_zh, finding -> 'action' ->> 'en' AS action_en
    FROM alarms
    LEFT JOIN anchors ON key = anchor_key
    -- That rule's message names the route and quotes its server.
    CROSS JOIN LATERAL (SELECT CASE WHEN rule <> 'service.channel' THEN finding -> 'message' END AS message) AS shown;
