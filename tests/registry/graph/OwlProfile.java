import java.io.File;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.profiles.OWL2DLProfile;

/** Prints for each file how many axioms it has, and how many breaches of OWL 2 DL. */
public class OwlProfile {
    public static void main(String[] paths) throws Exception {
        for (String path : paths) {
            OWLOntology ontology =
                OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(new File(path));
            var violations = new OWL2DLProfile().checkOntology(ontology).getViolations();
            violations.forEach(System.err::println);
            long unread = ontology.getFormat().getOntologyLoaderMetaData()
                .map(facts -> facts.getUnparsedTriples().count()).orElse(0L);
            System.out.println(ontology.getAxiomCount() + " " + (violations.size() + unread));
        }
    }
}
