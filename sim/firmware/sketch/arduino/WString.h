/* Arduino's String. It stores its length, so it can hold NUL bytes. */
#ifndef String_class_h
#define String_class_h

#include <stddef.h>

class __FlashStringHelper; // NOLINT(bugprone-reserved-identifier): Arduino's name
#define F(text) (reinterpret_cast<const __FlashStringHelper *>(text))
#define FPSTR F

class String {
  public:
    String(const char *text = "");
    String(const char *bytes, unsigned count);
    String(const __FlashStringHelper *text) : String(reinterpret_cast<const char *>(text)) {}
    String(const String &other) : String(other.bytes_, other.length_) {}
    explicit String(char letter) : String(&letter, 1) {}
    explicit String(unsigned char value, unsigned char base = 10) : String(value + 0UL, base) {}
    explicit String(int value, unsigned char base = 10) : String(value + 0L, base) {}
    explicit String(unsigned value, unsigned char base = 10) : String(value + 0UL, base) {}
    explicit String(long value, unsigned char base = 10);
    explicit String(unsigned long value, unsigned char base = 10);
    explicit String(long long value, unsigned char base = 10) : String(long(value), base) {}
    explicit String(unsigned long long value, unsigned char base = 10)
        : String(size_t(value), base) {}
    explicit String(double value, unsigned char decimals = 2);
    ~String();
    String &operator=(const String &other);
    template <class T> String &operator=(T value) {
        *this = String(value);
        return *this;
    }
    explicit operator bool() const {
        return true;
    }
    char *begin() const {
        return bytes_;
    }
    char *end() const {
        return bytes_ + length_;
    }

    unsigned length() const {
        return length_;
    }
    bool isEmpty() const {
        return !length_;
    }
    const char *c_str() const {
        return bytes_;
    }
    bool reserve(unsigned /* size */) {
        return true;
    }

    char charAt(unsigned index) const;
    void setCharAt(unsigned index, char letter);
    char operator[](unsigned index) const;
    char &operator[](unsigned index);
    void toCharArray(char *buffer, unsigned size, unsigned from = 0) const;
    void getBytes(unsigned char *buffer, unsigned size, unsigned from = 0) const;

    bool concat(const String &tail);
    template <class T> bool concat(T tail) {
        return concat(String(tail));
    }
    template <class T> String &operator+=(T tail) {
        concat(tail);
        return *this;
    }

    int compareTo(const String &other) const;
    bool equals(const String &other) const;
    bool equalsIgnoreCase(const String &other) const;
    bool startsWith(const String &part, unsigned from = 0) const;
    bool endsWith(const String &part) const;
    int indexOf(const String &part, unsigned from = 0) const;
    int indexOf(char letter, unsigned from = 0) const;
    int lastIndexOf(const String &part, unsigned from = ~0U) const;
    int lastIndexOf(char letter, unsigned from = ~0U) const;
    String substring(unsigned from, unsigned to = ~0U) const;

    void replace(const String &part, const String &with);
    void replace(char letter, char with);
    void remove(unsigned from, unsigned count = ~0U);
    void toLowerCase();
    void toUpperCase();
    void trim();

    long toInt() const;
    float toFloat() const;
    double toDouble() const;

  private:
    void splice(unsigned from, unsigned count, const char *bytes, unsigned added);

    char *bytes_ = nullptr;
    unsigned length_ = 0;
};

template <class T> String operator+(const String &head, T tail) {
    String joined(head);
    return joined += tail;
}
String operator+(const String &head, const String &tail);
template <class T, class = decltype(String(T()))> String operator+(T head, const String &tail) {
    return String(head) + tail;
}
bool operator==(const String &a, const String &b);
bool operator!=(const String &a, const String &b);
bool operator<(const String &a, const String &b);
bool operator>(const String &a, const String &b);
bool operator<=(const String &a, const String &b);
bool operator>=(const String &a, const String &b);

#endif
