package shop;

import com.opensymphony.xwork2.ActionSupport;
import java.io.File;
import java.util.List;
import org.apache.struts2.interceptor.parameter.StrutsParameter;

public class AlbumAction extends ActionSupport {
  private File[] photos;
  private List<File> scans;
  private File cover;
  private List<String> scansFileName;

  public void setPhotos(File[] photos) { this.photos = photos; }

  public void setScans(List<File> scans) { this.scans = scans; }

  public void setScansFileName(List<String> names) { scansFileName = names; }

  @StrutsParameter
  public void setCover(File cover) { this.cover = cover; }

  public String execute() {
    photos[0].delete();
    scans.get(0).delete();
    cover.delete();
    new File("/albums", scansFileName.get(0)).delete(); // want path-traversal
    return SUCCESS;
  }
}
