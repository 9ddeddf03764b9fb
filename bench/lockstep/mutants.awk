# Lists small changes to C and Verilog files, one a line: FILE, line number and the changed line,
# with tabs between. It keeps one change in `stride`, chosen by the text, so that an edit to a file
# does not reshuffle the rest.

BEGIN {
  for (n = 32; n < 127; n++) ascii[sprintf("%c", n)] = n
  swaps = split(" == , != ; != , == ; < , <= ; > , >= ; >= , > ; && , || ; || , && ; + , - ; - , + ;" \
    " & , | ; | , & ; ^ , | ; << , >> ; >> , << ; |= , = ;true,false;false,true;posedge,negedge;negedge,posedge", swap, ";")
}

function emit(at, width, new,    line, key, hash, n) {
  line = substr($0, 1, at - 1) new substr($0, at + width)
  key = FILENAME line
  gsub(/ /, "", key)
  for (n = 1; n <= length(key); n++) hash = (hash * 31 + ascii[substr(key, n, 1)]) % 1000003
  if (hash % stride == 0) print FILENAME "\t" FNR "\t" line
}

# Hides what matches from the rules below, and keeps the columns of the rest.
function hide(pattern) {
  while (match(code, pattern))
    code = substr(code, 1, RSTART - 1) sprintf("%" RLENGTH "s", "") substr(code, RSTART + RLENGTH)
}

function each(old, new,    from, found) {
  for (from = 1; (found = index(substr(code, from), old)); from += found)
    emit(from + found - 1, length(old), new)
}

function flip_low_bit(number,    digit) {
  digit = index("0123456789ABCDEF", substr(number, length(number)))
  return substr(number, 1, length(number) - 1) substr("1032547698BADCFE", digit, 1)
}

FNR == 1 {
  verilog = FILENAME ~ /\.v$/
  # The timing limits are for the rules to read; the chip does nothing with them.
  skipping = FILENAME ~ /part\.c$/
}
/^#define THREE_WIRE_BUS/ { skipping = 0 }
skipping || /^ *(\/\*|\* |#include|`)/ { next }

{
  code = $0
  hide("//.*|/\\*.*|\"[^\"]*\"")
  hide("\\.(rarity|osc_hz|key_bytes|max_key_bytes|needs_mode_0|split_data|keys_on_grids) = [0-9a-z]+") # nor with these
  if (verilog) {
    hide("^ *(input|output|inout|wire|reg|function) +(wire|reg)? *\\[[^]]*\\]") # widths
    hide("^ *parameter.*")                                                      # defaults
    hide(".*unused.*=.*")
  } else {
    each(" <= ", " < ")
  }

  for (s = 1; s <= swaps; s++) {
    split(swap[s], pair, ",")
    each(pair[1], pair[2])
  }

  for (at = 1; at <= length(code); at++) {
    rest = substr(code, at)
    if (rest ~ /^[!~][a-z(]/) emit(at, 1, "")
    if (substr(" " code, at, 1) ~ /[A-Za-z0-9_']/) continue
    if (match(rest, /^([0-9]+'[bdh]|0x)[0-9A-F_]+/) || match(rest, /^[0-9]+/))
      emit(at, RLENGTH, flip_low_bit(substr(rest, 1, RLENGTH)))
  }

  # An assignment or a call is left out.
  if (verilog && match(code, /[a-z_]+ +<= [^;]*;/)) emit(RSTART, RLENGTH, ";")
  if (!verilog && code ~ /^    +[a-z][][a-z_.>-]*(\(| [-+|&]?= |\+\+).*;/ && match(code, /[a-z].*;/))
    emit(RSTART, RLENGTH, ";")
}
