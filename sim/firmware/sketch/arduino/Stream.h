/* Arduino's Stream: a Print that also supports reading. */
#ifndef Stream_h
#define Stream_h

#include "Print.h"

class Stream : public Print {
  public:
    virtual int available() = 0;
    virtual int read() = 0;
    virtual int peek() = 0;

    /* Each function below gives up when no byte has come for this long. */
    void setTimeout(unsigned long milliseconds) {
        timeout_ = milliseconds;
    }
    bool find(const char *text);
    long parseInt();
    float parseFloat();
    String readString();
    String readStringUntil(char end);
    size_t readBytes(void *bytes, size_t count);
    size_t readBytesUntil(char end, void *bytes, size_t count);

  private:
    int wait_and_peek();
    int wait_and_read();
    String read_number(bool with_point);

    unsigned long timeout_ = 1000;
};

#endif
