# Lists small changes to C and Verilog files, one a line, with tabs between the fields: the judge
# (chip, engine or headers), the file, the line number, the change as printed, and the changed line.
# It keeps one change in `stride`, and `offset` says which. The choice depends on the text, so that
# an edit to a file does not reshuffle the rest.

BEGIN {
  for (n = 32; n < 127; n++) ascii[sprintf("%c", n)] = n
  swaps = split(" == , != ; != , == ; < , <= ; > , >= ; >= , > ; && , || ; || , && ; + , - ; - , + ;" \
    " & , | ; | , & ; ^ , | ; << , >> ; >> , << ; |= , = ;true,false;false,true;posedge,negedge;negedge,posedge", swap, ";")
}

function tidy(line) {
  sub(/ *(\/\/|\/\*|\\$).*/, "", line)
  gsub(/ +/, " ", line)
  gsub(/^ | $/, "", line)
  return line
}

function emit(at, width, new,    line, change, key, hash, n) {
  line = substr($0, 1, at - 1) new substr($0, at + width)
  change = tidy(line) == ";" ? "without " tidy($0) : tidy(line)
  key = FILENAME change
  gsub(/ /, "", key)
  for (n = 1; n <= length(key); n++) hash = (hash * 31 + ascii[substr(key, n, 1)]) % 1000003
  if (hash % one_in == offset) print judge "\t" FILENAME "\t" FNR "\t" change "\t" line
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

# The rules and the causes give the verdict, so they get more of the engine's time.
function default_stride() {
  if (FILENAME !~ /^sim\//) return 7
  return FILENAME ~ /^sim\/engine\/(rules|causes)\// ? 8 : 24
}

FNR == 1 {
  verilog = FILENAME ~ /\.v$/
  one_in = stride == "default" ? default_stride() : stride
  # The timing limits, at the top of part.c, are for the rules. The chip does nothing with them.
  judge = FILENAME ~ /^sim\/|^models\/part\.c$/ ? "engine" : "chip"
  if (FILENAME ~ /^sim\/.*\.h$/) judge = "headers"
}
/^#define THREE_WIRE_BUS/ { judge = "chip" }
/^ *(\/\*|\* |#include|`)/ { next }

{
  code = $0 " " # so that an operator at the end of a line is found
  hide("//.*|/\\*.*|'\"'|\"([^\"\\\\]|\\\\.)*\"")
  # Rules and reports read these fields of a part, so lock step cannot judge them.
  hide("\\.(rarity|osc_hz|key_bytes|max_key_bytes|needs_mode_0|split_data|keys_on_grids) = [0-9a-z]+")
  if (verilog) {
    hide("^ *(input|output|inout|wire|reg|function) +(wire|reg)? *\\[[^]]*\\]") # widths
    hide("^ *parameter.*")                                                      # defaults
    hide(".*unused.*=.*")
  } else {
    hide("^ +[a-z_]*free\\(.*")       # a leak is for the sanitizer to find
    hide("char [a-z_]+\\[[^]]*\\]") # the room for a text is generous
    hide("VK_PRINTF.*|_Static_assert.*")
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
  if (!verilog && !inside_statement && code ~ /^    +[a-z][][a-z_.>-]*(\(| [-+|&]?= |\+\+).*;/ && match(code, /[a-z].*;/))
    emit(RSTART, RLENGTH, ";")
  inside_statement = tidy($0) ~ /[,=("]$/
}
