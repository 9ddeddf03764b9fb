# shellcheck shell=bash
# seed_PARSER fills the current folder with inputs to start from. `root` is the project's folder.
# shellcheck source=tests/samples/formats/writers.bash
source "${root:?}/tests/samples/formats/writers.bash"
# shellcheck source=tests/samples/formats/dialects.bash
source "$root/tests/samples/formats/dialects.bash"

# Adds a file's other encodings.
recode() {
    iconv -t UTF-16 "$1" >"$1.utf16"
    gzip -k "$1"
}

# Turns each folder of entries into one file, as archive.c takes it.
flatten() {
    local folder entry
    for folder in */; do
        find "$folder" -type f -printf '%P\n' | sort | while read -r entry; do
            printf '\n==%s\n' "$entry" && cat "$folder$entry"
        done >"${folder%/}.entries"
        rm -r "$folder"
    done
}

# shellcheck disable=SC2016 # the dollars are VCD's
seed_vcd() {
    write_vcd_dialects
    sed 's/^#5$/$dumpoff $end & $dumpon $end/; s/^#21$/$dumpoff x! $end &/; s/^#25$/& $dumpon $end/' plain.vcd >gaps.vcd
    sed 's/^#[0-9]*5$/A0: -1.25 V DC\n&/' sigrok.vcd >analog.vcd
    { vcd_header 1ns && recording | rows '#1700000000%06d001 %d! %d%% %d&\n' 'us, stb, clk, dio'; } >dated.vcd
}

seed_csv() {
    write_analyser_tables && write_oscilloscope_tables && recode saleae2.csv
    sed 's/[^,]*/"&"/g; s/,/;/g; s/\./,/' saleae2.csv >spreadsheet.csv
    sed '1s/$/,"my\nnote"/; 5s/$/,"a ""b""\r\nc"/' saleae2.csv >notes.csv
    sed '2s/,./,X/g; 9s/,./,X/g; 20s/.$/X/' saleae2.csv >gaps.csv
    sed '2,$s/^0/1700000000/' saleae2.csv >dated.csv
    sed 's/1 MHz/600 kHz/' sigrok-time.csv >cut-period.csv
    cut -d , -f 2- rigol-z.csv >rigol-no-x.csv
    sed '3,$s/e+00/e-01/g' rigol-e.csv >small-swing.csv
}

seed_saleae() { recording | as_saleae_binary 2 0 >v0.bin && recording | as_saleae_binary 0 1 >v1.bin; }

seed_kingst() { recording | as_kingst >plain.kvdat; }

seed_sigrok() {
    recording | sigrok_entries v1 1 0 && recording | sigrok_entries v2 2 101
    recording | sigrok_entries wide 5 400 && flatten
}

seed_dsview() { recording | dsview_entries v2 2 && recording | dsview_entries v3 3 && flatten; }

seed_sal() { recording | session_entries v1 1 && recording | session_entries v3 3 && flatten; }

seed_board() { cp "$root"/sim/engine/board/builtin/*.board "$root"/tests/samples/formats/*.board . && recode panel.board; }

seed_snapshot() {
    cp "$root"/tests/samples/formats/recording.snapshot . && recode recording.snapshot
    printf '%s\n' 'vksim-snapshot 1' 'set pins stb=A,clk=B' 'set press S1@1ms..2ms' 'set rc 10k,1nF' \
        'set board my.board' '[display]' 'at 1.5ms' 'blur brightness 1 grids 4 lit ffff' '[frames]' \
        'frame 42 -> 00 01' '[edges]' 'edge 10us CLK 0' 'edge 11us DIO 1' end >every-line.snapshot
    cp "$root"/tests/frozen/v2*.golden .
}

seed_script() {
    cp "$root"/docs/examples/*.script .
    printf '%s\n' 'vksim-script 1' 'clock 1MHz' 'brightness 3' 'text "1.2:3 A"' 'ram 3f06' \
        '0x42 read 4 # keys' 'wait 1.5s' keys >every-step.script
}
