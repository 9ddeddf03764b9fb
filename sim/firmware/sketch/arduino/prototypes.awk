# A sketch may use a function before it defines it. This script reads a preprocessed sketch and adds
# a prototype for each such function. The prototype goes just before the first top-level item that
# uses the function. If the prototype needs a type that is defined later, it goes after that type.
# Prototypes are added to existing lines, so that line numbers do not change.

function begin_item(column) {
    item_line[++items] = NR
    item_column[items] = column
    in_item = 1
}

# `head` is the text before a top-level brace. Returns whether the brace starts a function body.
function consider(head,    plain, name) {
    gsub(/[ \t\r]+/, " ", head)
    plain = head
    gsub(/__attribute__ ?\(\(([^()]|\([^()]*\))*\)\)/, "", plain)
    if (!match(plain, /[A-Za-z_][A-Za-z0-9_]* ?\(/) || plain ~ /^[^(<]*=/ && plain !~ /operator/)
        return 0
    name = substr(plain, RSTART, RLENGTH)
    sub(/ ?\($/, "", name)
    # Skip member functions and functions with default arguments: they cannot be declared twice.
    # Also skip macro calls, which have no return type.
    if (name in first_use && substr(plain, 1, RSTART - 1) ~ /[^ ].*[ *&]$/ && plain !~ /=/ &&
        name != "operator")
        declare(head, name)
    return 1
}

function declare(head, name,    item, words, i) {
    item = first_use[name]
    for (i = split(head, words, /[^A-Za-z0-9_]+/); i; i--)
        if (words[i] in known_after && known_after[words[i]] >= item)
            item = known_after[words[i]] + 1
    if (item < items) declarations[item] = declarations[item] head "; "
}

# Records the type that a line defines, if that can be seen from this one line.
function note_definitions(text,    word) {
    gsub(/"([^"\\]|\\.)*"/, "", text)
    if (match(text, /(struct|class|union|enum|using|namespace) +(class +)?[A-Za-z_][A-Za-z0-9_]* *([{:=]|$)/) ||
        (text ~ /^[ \t]*(typedef|} *[A-Za-z0-9_]+ *;)/ && match(text, /[A-Za-z_][A-Za-z0-9_]* *; *$/)) ||
        (text ~ /^[ \t]*typedef/ && match(text, /\( *\* *[A-Za-z_][A-Za-z0-9_]* *\)/))) {
        word = substr(text, RSTART, RLENGTH)
        sub(/[ {:=;)]*$/, "", word)
        sub(/.*[ *]/, "", word)
        if (!(word in known_after)) known_after[word] = items
    }
}

function note_use(word, before) {
    if (!(word in first_use) && before !~ /(\.|->) *$/ && (depth ? !linkage : head ~ /[(=]/))
        first_use[word] = items
}

function take(c) {
    if (c == "{") {
        if (!depth++) {
            linkage = head ~ /^extern *"C" *$/
            closes_item = linkage || head ~ /^namespace/ || consider(head)
        }
    } else if (c == "}") {
        if (!--depth && closes_item) in_item = 0
        if (!depth) head = ""
    } else if (!depth && c == ";") {
        head = ""
        in_item = 0
    } else if (!depth) {
        head = head c
    }
}

function scan(text,    i, token) {
    for (i = 1; i <= length(text); i += length(token)) {
        match(substr(text, i), /^([A-Za-z0-9_]+|"([^"\\]|\\.)*"|'([^'\\]|\\.)*'|[ \t\r]+|.)/)
        token = substr(text, i, RLENGTH > 0 ? RLENGTH : 1)
        if (!in_item && token ~ /^[ \t\r]/) continue
        if (!in_item) begin_item(i)
        if (token ~ /^[A-Za-z_]/) note_use(token, substr(text, 1, i - 1))
        take(token)
    }
    if (head != "") head = head " "
}

{ lines[NR] = $0 }
/^# [0-9]+ "/ { in_sketch = $0 ~ /\.(ino|pde)"( [0-9])*$/ }
/^#/ { next }
in_sketch { scan($0) }
items { note_definitions($0) }

END {
    for (item = items; item; item--) {
        line = item_line[item]
        lines[line] = substr(lines[line], 1, item_column[item] - 1) declarations[item] \
            substr(lines[line], item_column[item])
    }
    for (i = 1; i <= NR; i++) print lines[i]
}
