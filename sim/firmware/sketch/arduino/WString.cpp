#include "Arduino.h"

/* Replaces `count` bytes at `from` with `added` new bytes. `bytes` may point into this string. */
void String::splice(unsigned from, unsigned count, const char *bytes, unsigned added) {
    unsigned rest = length_ - from - count;
    char *joined = static_cast<char *>(calloc(size_t{from} + added + rest + 1, 1));
    if (!joined)
        abort();
    if (bytes_) {
        memcpy(joined, bytes_, from);
        memcpy(joined + from + added, bytes_ + from + count, rest);
    }
    memcpy(joined + from, bytes, added);
    free(bytes_);
    bytes_ = joined;
    length_ = from + added + rest;
}

String::String(const char *bytes, unsigned count) {
    splice(0, 0, bytes, count);
}

String::String(const char *text) : String(text ? text : "", text ? unsigned(strlen(text)) : 0) {}

String::String(long value, unsigned char base) {
    char text[72];
    *this = ltoa(value, text, base);
}

String::String(unsigned long value, unsigned char base) {
    char text[72];
    *this = ultoa(value, text, base);
}

String::String(double value, unsigned char decimals) {
    char text[600];
    *this = dtostrf(value, 0, decimals, text);
}

String::~String() {
    free(bytes_);
}

String &String::operator=(const String &other) {
    if (this != &other)
        splice(0, length_, other.bytes_, other.length_);
    return *this;
}

char String::charAt(unsigned index) const {
    return bytes_[min(index, length_)];
}

void String::setCharAt(unsigned index, char letter) {
    (*this)[index] = letter;
}

char String::operator[](unsigned index) const {
    return charAt(index);
}

char &String::operator[](unsigned index) {
    static char outside;
    outside = 0;
    return index < length_ ? bytes_[index] : outside;
}

void String::toCharArray(char *buffer, unsigned size, unsigned from) const {
    String part = substring(from, from + size - 1);
    if (size)
        memcpy(buffer, part.bytes_, part.length_ + 1);
}

void String::getBytes(unsigned char *buffer, unsigned size, unsigned from) const {
    toCharArray(reinterpret_cast<char *>(buffer), size, from);
}

bool String::concat(const String &tail) {
    splice(length_, 0, tail.bytes_, tail.length_);
    return true;
}

int String::compareTo(const String &other) const {
    return strcmp(bytes_, other.bytes_);
}

bool String::equals(const String &other) const {
    return length_ == other.length_ && startsWith(other);
}

bool String::equalsIgnoreCase(const String &other) const {
    return length_ == other.length_ && strcasecmp(bytes_, other.bytes_) == 0;
}

bool String::startsWith(const String &part, unsigned from) const {
    return from <= length_ && part.length_ <= length_ - from &&
           memcmp(bytes_ + from, part.bytes_, part.length_) == 0;
}

bool String::endsWith(const String &part) const {
    return startsWith(part, length_ - part.length_);
}

int String::indexOf(const String &part, unsigned from) const {
    while (from < length_ && !startsWith(part, from))
        from++;
    return from < length_ ? int(from) : -1;
}

int String::indexOf(char letter, unsigned from) const {
    return indexOf(String(letter), from);
}

int String::lastIndexOf(const String &part, unsigned from) const {
    int index = from < length_ ? int(from) : int(length_) - 1;
    while (index >= 0 && !startsWith(part, unsigned(index)))
        index--;
    return index;
}

int String::lastIndexOf(char letter, unsigned from) const {
    return lastIndexOf(String(letter), from);
}

String String::substring(unsigned from, unsigned to) const {
    unsigned left = min(min(from, to), length_);
    return {bytes_ + left, min(max(from, to), length_) - left};
}

void String::replace(const String &part, const String &with) {
    for (int at = part.length_ ? indexOf(part) : -1; at >= 0;
         at = indexOf(part, unsigned(at) + with.length_))
        splice(unsigned(at), part.length_, with.bytes_, with.length_);
}

void String::replace(char letter, char with) {
    replace(String(letter), String(with));
}

void String::remove(unsigned from, unsigned count) {
    if (from < length_)
        splice(from, min(count, length_ - from), "", 0);
}

void String::toLowerCase() {
    for (unsigned i = 0; i < length_; i++)
        bytes_[i] = char(tolower(byte(bytes_[i])));
}

void String::toUpperCase() {
    for (unsigned i = 0; i < length_; i++)
        bytes_[i] = char(toupper(byte(bytes_[i])));
}

void String::trim() {
    while (length_ && isSpace(byte(bytes_[length_ - 1])))
        remove(length_ - 1);
    remove(0, unsigned(strspn(bytes_, " \t\n\v\f\r")));
}

long String::toInt() const {
    return strtol(bytes_, nullptr, 10);
}

float String::toFloat() const {
    return strtof(bytes_, nullptr);
}

double String::toDouble() const {
    return strtod(bytes_, nullptr);
}

String operator+(const String &head, const String &tail) {
    String joined(head);
    return joined += tail;
}

bool operator==(const String &a, const String &b) {
    return a.equals(b);
}

bool operator!=(const String &a, const String &b) {
    return !a.equals(b);
}

bool operator<(const String &a, const String &b) {
    return a.compareTo(b) < 0;
}

bool operator>(const String &a, const String &b) {
    return b < a;
}

bool operator<=(const String &a, const String &b) {
    return !(b < a);
}

bool operator>=(const String &a, const String &b) {
    return !(a < b);
}
