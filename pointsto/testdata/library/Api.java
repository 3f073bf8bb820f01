public class Api extends Shared {
    public void visible() {}
    private void secret() {}
}

class Shared { public void inherited() {} }
class Internal { public void unseen() {} }
