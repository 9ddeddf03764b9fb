# Adds up coverage points (KIND FILE LINE NAME COUNT), and lists those that were never reached.

function has_reason(file, number,    text, n, found) {
  for (n = 1; n <= number && (getline text <file) > 0; n++)
    if (text ~ (n == number ? "Not covered:" : "^ *(//|/\\*) Not covered:") && n >= number - 1) found = 1
  close(file)
  return found
}

{
  point = $1 " " $2 " " $3 " " $4
  if (!(point in count)) order[++points] = point
  count[point] += $5
}

END {
  for (n = 1; n <= points; n++) {
    split(order[n], field, " ")
    kind = field[1]
    total[kind]++
    if (count[order[n]]) {
      reached[kind]++
    } else if (has_reason(field[2], field[3] + 0)) {
      explained[kind]++
    } else {
      print field[2] ":" field[3] ": not reached: " field[4]
      failed = 1
    }
  }
  split("RTL-lines RTL-toggles model-lines model-branches", kinds, " ")
  for (n = 1; n in kinds; n++) {
    kind = kinds[n]
    printf "%-15s %d of %d reached, %d more explained in the source\n", kind, reached[kind], total[kind], explained[kind]
    if (!total[kind]) failed = 1
  }
  exit failed
}
