package app;

class Util {
    static String saved;

    static String pass(String s) { return s; }
}
