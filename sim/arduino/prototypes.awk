# A sketch may call a function before defining it. This reads a preprocessed sketch, and declares
# its plain functions ahead of the first of them, on the same line so that line numbers hold.

function consider(head) {
    gsub(/[ \t]+/, " ", head)
    sub(/ $/, "", head)
    if (head !~ /^[A-Za-z_][^(=]*[ *&][A-Za-z_][A-Za-z0-9_]* ?\(.*\)$/ ||
        head ~ /^(struct|class|union|enum|namespace) [^ *&]*$/)
        return
    if (!first_line) {
        first_line = head_line
        first_column = head_column
    }
    # Members and default arguments cannot be declared twice.
    name = substr(head, 1, index(head, "(") - 1)
    if (head !~ /=/ && name !~ /::[A-Za-z0-9_~]+ ?$/)
        declarations[++count] = head
}

function scan(text,    i, c, quote) {
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        if (quote) {
            if (c == "\\") i++
            else if (c == quote) quote = ""
        } else if (c == "\"" || c == "'") {
            quote = c
        } else if (c == "{") {
            if (!depth++) consider(head)
            head = ""
        } else if (c == "}") {
            depth--
        } else if (!depth && c == ";") {
            head = ""
        } else if (!depth && (head != "" || c !~ /[ \t\r]/)) {
            if (head == "") {
                head_line = NR
                head_column = i
            }
            head = head c
        }
    }
    if (head != "") head = head " "
}

# Whether a declaration names a type that the sketch defines only further down.
function too_early(declaration,    type) {
    for (type in late_types)
        if (declaration ~ "(^|[^A-Za-z0-9_])" type "[^A-Za-z0-9_]") return 1
    return 0
}

function note_types(text,    word) {
    if (match(text, /(struct|class|union|enum|using) +(class +)?[A-Za-z_][A-Za-z0-9_]* *([{:=]|$)/) ||
        (text ~ /^ *(typedef|})/ && match(text, /[A-Za-z_][A-Za-z0-9_]* *; *$/))) {
        word = substr(text, RSTART, RLENGTH)
        sub(/[ {:=;]*$/, "", word)
        sub(/.* /, "", word)
        late_types[word] = 1
    }
}

{ lines[NR] = $0 }
/^# [0-9]+ "/ { in_sketch = $0 ~ /\.(ino|pde)"( [0-9])*$/ }
/^#/ || !in_sketch { next }
first_line { note_types($0) }
{ scan($0) }

END {
    for (i = 1; i <= count; i++)
        if (!too_early(declarations[i])) all = all declarations[i] "; "
    if (first_line)
        lines[first_line] = substr(lines[first_line], 1, first_column - 1) all \
            substr(lines[first_line], first_column)
    for (i = 1; i <= NR; i++) print lines[i]
}
