/* Loads ELF and Intel HEX files. libsimavr's loaders are not used, because they print messages,
 * skip bad records, and do not check the file. */
#include "sim/firmware/avr/image.h"

#include "sim/base/array.h"

#include <errno.h>
#include <gelf.h>

/* Where the AVR tools put the other kinds of memory. */
enum { EEPROM_ORIGIN = 0x810000, EEPROM_END = 0x820000 };
enum { LOW_FUSE = 0x820000 };

/* Intel HEX record types. A record is: length, address (2 bytes), type, data, checksum. */
enum { HEX_DATA, HEX_END, HEX_SEGMENT, HEX_LINEAR = 4 };
enum { HEX_OVERHEAD = 5, HEX_MAX_DATA = 255 };

/* Stores flash, EEPROM and the low fuse, and ignores the rest. False if the bytes do not fit. */
static bool store(vk_avr_image *image, uint64_t address, const void *bytes, uint64_t count) {
    bool eeprom = address >= EEPROM_ORIGIN && address < EEPROM_END;
    size_t *size = eeprom ? &image->eeprom_size : &image->flash_size;
    if (count && address == LOW_FUSE)
        image->low_fuse = *(const uint8_t *)bytes;
    if (!count || (address >= VK_AVR_RAM_IN_ELF && !eeprom))
        return true;
    if (eeprom)
        address -= EEPROM_ORIGIN;
    if (address + count > (eeprom ? sizeof image->eeprom : sizeof image->flash))
        return false;
    memcpy((eeprom ? image->eeprom : image->flash) + address, bytes, count);
    *size = VK_MAX(*size, address + count);
    return true;
}

/* avr-libc's start-up code adds an ELF note with the owner "AVR". It holds the device's name. */
static void find_device(vk_avr_image *image, Elf *elf) {
    const size_t owner_offset = 12; /* after the note's header */
    const size_t name_offset = 49;  /* after the owner, the memory sizes and a table of offsets */
    GElf_Shdr header;
    for (Elf_Scn *section = elf_nextscn(elf, NULL); section; section = elf_nextscn(elf, section)) {
        if (!gelf_getshdr(section, &header) || header.sh_type != SHT_NOTE)
            continue;
        Elf_Data *note = elf_rawdata(section, NULL);
        const char *bytes = note ? note->d_buf : NULL;
        if (bytes && note->d_size > name_offset && memcmp(bytes + owner_offset, "AVR", 4) == 0)
            image->mcu = vk_format_short("%.*s", (int)VK_MIN(note->d_size - name_offset, 32),
                                         bytes + name_offset);
    }
    vk_make_printable(image->mcu.text);
}

static bool read_segments(vk_avr_image *image, Elf *elf, vk_error *error) {
    GElf_Ehdr header;
    GElf_Phdr segment;
    size_t size = 0;
    const char *file = elf_rawfile(elf, &size);
    if (!file || !gelf_getehdr(elf, &header))
        return VK_FAIL(error, "is a damaged ELF file");
    if (header.e_machine != EM_AVR)
        return VK_FAIL(error, "was built for another processor; build it with avr-gcc");
    if (header.e_type != ET_EXEC)
        return VK_FAIL(error, "is an object file; give the linked program");
    for (int i = 0; i < header.e_phnum; i++) {
        if (!gelf_getphdr(elf, i, &segment) || segment.p_offset > size ||
            segment.p_filesz > size - segment.p_offset)
            return VK_FAIL(error, "is cut short or damaged, in segment %d", i);
        if (segment.p_type == PT_LOAD &&
            !store(image, segment.p_paddr, file + segment.p_offset, segment.p_filesz))
            return VK_FAIL(error, "segment %d lies outside any AVR's memory", i);
    }
    find_device(image, elf);
    return true;
}

static bool read_elf(vk_avr_image *image, FILE *stream, vk_error *error) {
    elf_version(EV_CURRENT);
    Elf *elf = elf_begin(fileno(stream), ELF_C_READ, NULL);
    bool ok = read_segments(image, elf, error);
    elf_end(elf);
    return ok;
}

static bool read_hex(vk_avr_image *image, FILE *stream, vk_error *error) {
    char line[600];
    uint64_t base = 0;
    for (unsigned number = 1; fgets(line, sizeof line, stream); number++) {
        bool has_byte_order_mark = vk_starts_with(line, "\xEF\xBB\xBF");
        const char *text = vk_trim(has_byte_order_mark ? line + 3 : line);
        uint8_t record[HEX_OVERHEAD + HEX_MAX_DATA] = {0};
        size_t count = 0;
        unsigned sum = 0;
        if (!*text)
            continue;
        if (*text != ':' && number == 1)
            return VK_FAIL(error, "is neither an ELF nor an Intel HEX file, nor a sketch");
        if (*text != ':' || !vk_parse_hex(text + 1, record, sizeof record, &count) ||
            count != (size_t)record[0] + HEX_OVERHEAD)
            return VK_FAIL(error, "line %u is not a whole HEX record", number);
        while (count)
            sum += record[--count];
        if (sum % 256)
            return VK_FAIL(error, "line %u has a wrong checksum", number);
        unsigned length = record[0];
        unsigned offset = record[1] * 256U + record[2];
        unsigned type = record[3];
        const uint8_t *data = record + 4;
        if (type == HEX_END)
            return true;
        if (type == HEX_SEGMENT || type == HEX_LINEAR)
            base = (data[0] * UINT64_C(256) + data[1]) << (type == HEX_SEGMENT ? 4 : 16);
        if (type == HEX_DATA && !store(image, base + offset, data, length))
            return VK_FAIL(error, "line %u lies outside any AVR's memory", number);
    }
    if (ferror(stream))
        return VK_FAIL(error, "%s", strerror(errno));
    return VK_FAIL(error, "%s", ftell(stream) ? "is cut short: it has no end record" : "is empty");
}

bool vk_avr_image_read(vk_avr_image *image, const char *path, vk_error *error) {
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return VK_FAIL(error, "%s: %s", path, strerror(errno));
    memset(image->flash, 0xFF, sizeof image->flash);
    memset(image->eeprom, 0xFF, sizeof image->eeprom);
    image->low_fuse = 0xFF;
    int first_byte = fgetc(stream);
    ungetc(first_byte, stream);
    bool ok =
        first_byte == ELFMAG0 ? read_elf(image, stream, error) : read_hex(image, stream, error);
    if (ok && !image->flash_size)
        ok = VK_FAIL(error, "holds no code");
    fclose(stream);
    return ok || VK_FAIL_IN(error, "%s", path);
}
