def test_the_kits_flags_reach_its_files_and_a_stored_mechanism_keeps_them(run):
    assert (
        run("convert four-bar.mech.json a.mech.json --hardware dowels --driver nema17").status == 0
    )
    bill = run("convert a.mech.json - --to bill").out
    assert "Dowel pin" in bill and "NEMA 17" in bill
    assert "NEMA 17" not in run("convert a.mech.json - --to bill --driver none").out
    sheet = run("convert a.mech.json - --to parts-svg --no-notes --test-piece").out
    assert sheet.count("<circle") == 7 and "notes" not in sheet
    refused = run("convert a.mech.json a.3mf --kerf=-1")
    assert refused.status == 2 and "kerf" in refused.err
